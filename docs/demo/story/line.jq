# Three months on two lines. Line 1 builds B154EW02-V3, whose control code 3A02G has a weak inverter and whose lamps have
# been getting dimmer for a week. Line 2 builds B154SW01-V1.
include "common";

def lines:
    {number: 1, model: "B154EW02-V3", luminance: 224, current_ma: 352, current_limit_ma: 450, hours_apart: [5, 1.9, 0.4]},
    {number: 2, model: "B154SW01-V1", luminance: 203, current_ma: 668, current_limit_ma: 800, hours_apart: [6, 2.9, 0.8]};

# `hours` is the time since the step before.
def route: [
    {step: "assembly", station: "ASSY", name: "Assembly", hours: 0.02},
    {step: "edid", station: "EDID", name: "EDID programming", hours: 0.2},
    {step: "electrical-test", station: "ELEC", name: "Electrical test", hours: 0.3},
    {step: "ageing", station: "AGE", name: "Ageing", hours: 3},
    {step: "optical-test", station: "OPT", name: "Optical test", hours: 1},
    {step: "final-inspection", station: "FINAL", name: "Final inspection", hours: 0.8},
    {step: "shipping-label", station: "PACK", name: "Labels and packing", hours: 0.6, also: ["pack", "ship"]}];

# Each fault's chance, and what mends it. `weak` is the chance with the weak inverter.
def faults: {
    "electrical-test": [
        {value: "current", chance: 0.005, weak: 0.06, action: "Replaced the inverter", part: "inverter"},
        {defect: "no-backlight", chance: 0.002, weak: 0.02, action: "Reseated the lamp connector"},
        {defect: "line-defect", chance: 0.004, action: "Rebonded the source driver"}],
    "ageing": [{defect: "flicker", chance: 0.002, weak: 0.04, action: "Replaced the inverter", part: "inverter"}],
    "optical-test": [
        {value: "luminance", chance: 0.007, action: "Replaced the backlight", part: "backlight"},
        {value: "uniformity", chance: 0.005, action: "Reseated the diffuser"}],
    "final-inspection": [
        {defect: "particle", chance: 0.011, action: "Opened and cleaned the backlight"},
        {defect: "mura", chance: 0.005, action: "Reseated the bezel"},
        {defect: "scratch", chance: 0.003, action: "Replaced the polarizer"},
        {defect: "bright-dot", chance: 0.004, scrap: "More bright dots than the grade allows"}]};

def badge($line; $place; $is_night): "B\($line)\(if $is_night then 2 else 1 end)\($place + 1 | padded(2))";
def operator($line; $place; $time): badge($line; $place; $time % 86400 >= 43200); # The night shift starts at 12:00 UTC.

def stations:
    request("admin"; "/v1/stations";
        lines.number as $line
        | (route[] | {id: "\(.station)-\($line)", name: "\(.name), line \($line)", steps: ([.step] + .also)}),
          {id: "REPAIR-\($line)", name: "Repair, line \($line)", steps: ["repair"]});

def set_up:
    request("admin"; "/v1/operators"; {badge: badge(lines.number; range(8); false, true)}),
    request("admin"; "/v1/printers"; {id: "ZEBRA-1", name: "Labels, line 1", dpi: 300, station: "PACK-1"}),
    request("engineer"; "/v1/shipping"; {gs1_company_prefix: "9520000"}) + {method: "PUT"}, # GS1 keeps 952 for demonstrations.
    request("engineer"; "/v1/models/\(lines.model)/shipping"; {label_values: {origin: "Taiwan", fw_revision: "1"}}) + {method: "PUT"},
    request("engineer"; "/v1/models/\(lines.model)/edid/1/release"; {reason: "Demo: the warnings were reviewed and accepted"});

# The line's panels, oldest first. Output rises over the months.
def panels:
    . as $line
    | [range(2184; 720; -.hours_apart[0]), range(720; 24; -.hours_apart[1]), range(24; 0.05; -.hours_apart[2])]
    | to_entries[]
    | (.key + 1000 * $line.number) as $seed
    | (if $line.number == 2 then "0A30G" elif .value < 1500 and (.key / 8 | floor) % 3 == 1 then "3A02G" else "3A01G" end) as $code
    | {seed: $seed, serial: (.key + 1001 | serial($line.model)), age: .value, control_code: $code, is_weak: ($code == "3A02G")};

def components($line):
    [{kind: "backlight", lot: "BL\(2501 + 100 * ($line.number - 1) - ((.age - 40) / 72 | floor))"},
     {kind: "cell", lot: "CL\(700 + 100 * $line.number - (.age / 240 | floor))"}]
    + if $line.number == 1 then [{kind: "inverter", lot: "IV\(if .is_weak then 420 else 320 end - (.age / 360 | floor))", serial: "INV\(.seed)"}]
      else [] end;

def electrical_values($line; $fault; $seed):
    {supply_voltage_v: (3.3 + 0.015 * normal($seed; 1) | rounded(1000)),
     supply_current_ma: (if $fault == "current" then $line.current_limit_ma + 5 + 40 * uniform($seed; 2)
        else $line.current_ma + 13 * normal($seed; 2) + if .is_weak then 28 else 0 end end | rounded(10))};

def optical_values($line; $fault; $seed):
    (if $line.number == 1 and .age < 168 then 11 * (168 - .age) / 168 else 0 end) as $drift
    | ($line.luminance + 3.6 * normal($seed; 3) - if $fault == "luminance" then 31 else $drift end) as $mean
    | (if $fault == "uniformity" then 0.17 else 0.045 + 0.008 * normal($seed; 4) end) as $tilt
    | {warm_up_minutes: 30,
       luminance_5_cd_m2: [(-1, 0.3, 1, 0.1, -0.4) | $mean * (1 + . * $tilt) + uniform($seed; 20 + .) - 0.5 | rounded(10)],
       white_cd_m2: ($mean * (1 + $tilt) | rounded(10)),
       black_cd_m2: ($mean * (1 + $tilt) / (415 + 22 * normal($seed; 5)) | rounded(1000)),
       white_x: (0.313 + 0.0035 * normal($seed; 6) | rounded(10000)),
       white_y: (0.33 + 0.004 * normal($seed; 7) | rounded(10000))};

# One try of a panel at a step, as {path, body}.
def attempt($line; $step; $fault; $seed):
    if $step == "edid" then {path: "/v1/edid/attempts", body: {before: ("ff" * 128), after: $line.edid, station: "EDID-\($line.number)"}}
    else {path: "/v1/steps", body: ({step: $step}
        + if $fault.defect then {defect: $fault.defect}
          elif $step == "assembly" then {components: components($line)}
          elif $step == "electrical-test" then {values: electrical_values($line; $fault.value; $seed)}
          elif $step == "optical-test" then {values: optical_values($line; $fault.value; $seed)}
          else {} end)}
    end;

def fault_at($step; $place):
    . as $panel
    | [faults[$step] // [] | to_entries[]
        | select(uniform($panel.seed; 30 + 5 * $place + .key) < (.value | if $panel.is_weak then .weak // .chance else .chance end))][0].value;

def mending($line; $fault):
    if $fault.scrap then {path: "/v1/scraps", body: {reason: $fault.scrap}}
    elif $fault.part == "inverter" and $line.number == 2 then {path: "/v1/repairs", body: {action: "Replaced the driver board"}}
    else {path: "/v1/repairs",
          body: ({action: $fault.action} + if $fault.part then {components: [{kind: $fault.part, lot: "SPARES-1"}]} else {} end)}
    end;

# A panel's records up to now. Those of one `turn` come from one station, and need only those of earlier turns.
def records($line):
    . as $panel
    | def record($turn; $station; $place; $time):
        . + {turn: $turn, station: "\($station)-\($line.number)", time: $time}
        | .body += {serial: $panel.serial, at: ($time | floor | todate), operator: operator($line.number; $place; $time)};
    def from($place; $ready):
        route[$place] // empty | . as {$step, $station}
        | ($ready + .hours * 3600 * (1 + 0.4 * uniform($panel.seed; 10 + $place))) as $time
        | ($time + 3600 * (4 + 14 * uniform($panel.seed; 18))) as $mended
        | $panel | fault_at($step; $place) as $fault
        | (attempt($line; $step; $fault; .seed) | record(3 * $place; $station; $place; $time)),
          if $fault == null then from($place + 1; $time)
          else (mending($line; $fault) | record(3 * $place + 1; "REPAIR"; 7; $mended)),
               (select($fault.scrap | not)
                | (attempt($line; $step; null; .seed + 0.37) | record(3 * $place + 2; $station; $place; $mended + 1200)),
                  from($place + 1; $mended + 1200))
          end;
    hours_ago(.age) as $start
    | ({path: "/v1/panels", body: {model: $line.model, control_code, note: note}} | record(-1; "ASSY"; 0; $start) | del(.body.operator)),
      from(0; $start)
    | select(.time <= present);

# Whole cartons of each control code are packed, from the panels that were ready a day ago.
def packings($line):
    map(select(.body.step == "shipping-label" and .time < hours_ago(24))) | group_by(.control_code)[]
    | .[:length - length % 20][]
    | request("PACK-\($line.number)"; "/v1/packings"; {scan: .body.serial, kind: "carton", at: (.time + 600 | floor | todate)});

# Takes the model's EDID images.
def production($number):
    .images[0].hex as $edid
    | (lines | select(.number == $number) | .edid = $edid) as $line
    | [$line | panels | {control_code} + records($line)]
    | (group_by(.turn)[] | sort_by(.time) | batches(.[0].station; "line-\($number)-\(.[0].turn)")), packings($line);

# These take the list of packages. A pallet holds twelve cartons.
def pallets:
    .items | group_by(.control_codes)[] | .[:length - length % 12][]
    | request("PACK-1"; "/v1/packings"; {scan: .sscc, kind: "pallet"});

def shipments:
    .items | map(select(.kind == "pallet")) | to_entries[] | "DN-\(1041 + .key)" as $id
    | request("PACK-1"; "/v1/shipments";
        {id: $id, customer: ["Example Notebooks", "Sample Computers"][.key % 2], purchase_order: "PO-\(7730 + .key)"}),
      request("PACK-1"; "/v1/shipments/\($id)/contents"; {scan: .value.sscc}),
      request("PACK-1"; "/v1/shipments/\($id)/departure"; {});
