# The lab: its equipment, its samples, and 200 days of runs with their chambers' readings.
include "common";

def day($days): hours_ago(-24 * $days) | todate[:10] + "T01:00:00Z";

def climate($min_c): {min_c: $min_c, max_c: 100, min_humidity_pct: 10, max_humidity_pct: 98, powers_panels: true};

def equipment($id; $kind; $slots; $envelope):
    {id: $id, kind: $kind, slots: $slots, envelope: $envelope, changeover_minutes: 60, max_gap_minutes: 30,
     calibrations: [{from: day(-230), until: day(135), certificate: "DEMO-CAL-\($id)"}]};

def set_up:
    ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as $week
    | request("engineer"; "/v1/calendar"; {
        time_zone: "Asia/Taipei",
        lab_shifts: [{days: $week[:5], start: "08:00", "end": "17:00"}],
        line_shifts: [{name: "day", days: $week, start: "08:00", "end": "20:00"},
                      {name: "night", days: $week, start: "20:00", "end": "08:00"}]}) + {method: "PUT"},
      request("engineer"; "/v1/equipment";
        equipment("TH-1"; "climate_chamber"; 20; climate(-20)),
        equipment("TH-2"; "climate_chamber"; 20; climate(0))
            + {maintenance: [{from: day(12), until: day(15), reason: "Humidifier service"}]},
        equipment("TH-3"; "climate_chamber"; 10; climate(-20)),
        equipment("TS-1"; "thermal_shock_chamber"; 10; {min_c: -55, max_c: 125}),
        equipment("RACK-1"; "burn_in_rack"; 120; {}) + {max_gap_minutes: 120},
        equipment("ONOFF-1"; "power_cycling_rack"; 20; {}),
        equipment("SHAKER-1"; "shaker"; 5; {max_g: 10, min_frequency_hz: 5, max_frequency_hz: 2000}),
        equipment("SHOCK-1"; "shock_machine"; 1; {max_g: 500}),
        (equipment("ESD-1"; "esd_bench"; 1; {max_contact_kv: 12, max_air_kv: 20}) | .calibrations[0].until = day(21)));

def samples($model; $control_code; $first; $last):
    range($first; $last + 1)
    | {path: "/v1/panels", body: {serial: serial($model), model: $model, control_code: $control_code, note: note,
                                  at: (story_hour(-24) | todate)}};

def registrations:
    [samples("B154SW01-V1"; "0A30G"; 1; 100),
     samples("B154EW02-V3"; "3A01G"; 1; 30), samples("B154EW02-V3"; "3A02G"; 31; 65), samples("B154EW02-V3"; "3A01G"; 66; 70),
     samples("B154SW01-VB"; "8A10G"; 1; 10), samples("B154SW02-V0"; "0A01G"; 1; 15), samples("B154SW02-V3"; "3A01G"; 1; 20)]
    | batches("station"; "samples");

# A run's events and excursions are timed in hours since its start.
def run($model; $test; $first; $last; $equipment; $start):
    {model: $model, test: $test, first: $first, last: $last, equipment: $equipment, start: $start, events: []};
def event($hour; $event): .events += [$event + {hour: $hour}];
def inspected($hours): reduce $hours[] as $hour (.; event($hour; {type: "inspection"}));
def failure($hour; $panel; $cause): .model as $model | event($hour; {type: "failure", panel: ($panel | serial($model)), cause: $cause});
def finished($hour): inspected([$hour]) | event($hour; {type: "finish"}) | .hours = $hour;
def progress($hour; $report): event($hour; {type: "progress"} + $report);
def logged($temperature_c; $humidity_pct): .trace = {temperature_c: $temperature_c, humidity_pct: $humidity_pct};
def excursion($from; $until; $by_c): .trace.excursion = {from: $from, until: $until, by_c: $by_c};

def qualification:
    def test($test; $first; $equipment; $hour): run("B154SW01-V1"; $test; $first; $first + 4; $equipment; story_hour($hour));
    (run("B154SW01-V1"; "room-temp-life"; 1; 35; "RACK-1"; story_hour(0)) | finished(2000)),
    (test("thb"; 36; "TH-2"; 2400) | logged(40; 95) | excursion(81; 83; -4) | finished(264)),
    (test("high-temp-storage"; 41; "TH-1"; 2736) | logged(60; 35) | finished(244)),
    (test("on-off"; 46; "ONOFF-1"; 3072) | logged(25; null) | progress(170; {cycles: 30500}) | finished(170)),
    (test("high-temp-operation"; 56; "TH-1"; 4296) | logged(50; null) | finished(264)),
    (test("low-temp-operation"; 61; "TH-2"; 3408) | logged(0; null) | finished(264)),
    (test("low-temp-storage"; 66; "TH-3"; 3744) | logged(-20; null) | finished(244)),
    (test("thermal-shock"; 71; "TS-1"; 4080) | .trace = {cycles_between: [-20, 60]} | finished(122)),
    (test("hot-start"; 76; "TH-3"; 4416) | logged(50; null) | progress(3; {cycles: 5}) | finished(3)),
    (test("cold-start"; 81; "TH-3"; 4440) | logged(0; null) | progress(3; {cycles: 5}) | finished(3)),
    (test("vibration"; 86; "SHAKER-1"; 4464)
        | reduce range(3) as $i (.; progress($i + 1; {axis: ["x", "y", "z"][$i], minutes: 30, acceleration_g: 2.16})) | finished(4)),
    (test("shock"; 91; "SHOCK-1"; 4488)
        | reduce range(6) as $i (.; progress($i + 1; {side: ["x+", "x-", "y+", "y-", "z+", "z-"][$i], pulses: 3, acceleration_g: 200}))
        | finished(7)),
    (test("esd"; 96; "ESD-1"; 4512)
        | reduce range(4) as $i (.; progress($i + 1;
            {discharge: (if $i < 2 then "contact" else "air" end), kv: [8, -8, 15, -15][$i], performance_class: ["A", "A", "B", "A"][$i]}))
        | finished(5));

def other_models:
    # Panels 31 to 60 have the control code 3A02G.
    (run("B154EW02-V3"; "room-temp-life"; 1; 60; "RACK-1"; story_hour(192))
        | reduce ([710, 34], [1260, 53], [1690, 41], [1980, 58], [2330, 37], [2570, 46], [2860, 50]) as [$hour, $panel]
            (.; failure($hour; $panel; if $panel == 58 then "electronics" else "inverter" end))
        | finished(3000)),
    (run("B154SW01-VB"; "room-temp-life"; 1; 10; "RACK-1"; story_hour(288))
        | reduce (2, 5, 6, 9) as $panel (.; failure(150 * $panel; $panel; "electronics"))
        | event(1400; {type: "abort", note: "Stopped for a redesign"})),
    (run("B154SW02-V0"; "high-temp-operation"; 1; 10; "TH-3"; story_hour(2016)) | logged(50; null) | finished(312));

def in_progress:
    (run("B154SW02-V3"; "room-temp-life"; 1; 20; "RACK-1"; story_hour(3000)) | inspected([1750])),
    (run("B154EW02-V3"; "thb"; 61; 65; "TH-2"; hours_ago(140)) | logged(40; 90) | excursion(118; 121; 5) | inspected([48, 96, 138])),
    (run("B154EW02-V3"; "high-temp-operation"; 66; 70; "TH-1"; hours_ago(90)) | logged(50; null) | inspected([48, 88]) | .due = day(6)),
    (run("B154SW02-V0"; "thermal-shock"; 11; 15; "TS-1"; hours_ago(44)) | .trace = {cycles_between: [-25, 65]});

def runs: [qualification, other_models, in_progress];

def creations:
    runs[] | .model as $model
    | request("engineer"; "/v1/runs";
        {model, test, panels: [range(.first; .last + 1) | serial($model)], note: note} + if .due then {due} else {} end);

# Takes the replies to `creations`.
def events:
    [., runs] | transpose[] as [{$id}, $run]
    | {type: "start", equipment: $run.equipment, hour: 0}, $run.events[]
    | request("station"; "/v1/runs/\($id)/events"; del(.hour) + {at: ($run.start + .hour * 3600 | todate)});

# The input is the hour since the start.
def steady_reading($trace):
    . as $hour
    | ($trace.excursion | if . and $hour > .from and $hour < .until
        then .by_c * (($hour - .from) / (.until - .from) * 3.1416 | sin | fabs | sqrt) else 0 end) as $off
    | {temperature_c: ($trace.temperature_c + $off + 0.3 * ($hour * 0.2618 | sin) + 0.5 * (uniform($hour; 1) - 0.5) | rounded(10))}
      + if $trace.humidity_pct then {humidity_pct: ($trace.humidity_pct + 2.4 * (uniform($hour; 2) - 0.5) | rounded(10))} else {} end;

def cycling_reading($trace):
    {temperature_c: ($trace.cycles_between[(. * 60 | round) / 35 % 2] + uniform(.; 1) - 0.5 | rounded(10))};

def log_of($minutes):
    . as {$start, $trace, $equipment}
    | (.hours // (present - $start) / 3600) as $hours
    | [range(0; $hours * 60 + 0.01; $minutes)
        | {at: ($start + . * 60 | todate)} + (. / 60 | if $trace.cycles_between then cycling_reading($trace) else steady_reading($trace) end)]
    | chunks(800) | request("engineer"; "/v1/equipment/\($equipment)/readings"; {readings: .});

def readings:
    ({equipment: "RACK-1", start: story_hour(0)} | logged(25; null) | log_of(120)),
    (runs[] | select(.trace) | log_of(if .trace.cycles_between then 5 elif .hours == null or .hours < 24 then 10 else 20 end));

# Takes the list of alerts. The latest of each kind stays open, as does all that lasts.
def acknowledgements:
    .items | group_by(.kind)[] | sort_by(.at)[:-1][] | select(.cleared_at)
    | request("engineer"; "/v1/alerts/\(.id)/acknowledgement"; {note: "Reviewed at the weekly meeting"});

# Takes the list of holds.
def dismissals:
    .items[] | select(.model == "B154SW01-VB")
    | request("engineer"; "/v1/holds/\(.id)/dismissal"; {reason: "Prototypes only; none were built for sale"});
