// A test's conditions and a run's progress, in words with their units.
import type { Api } from "../../api/types";
import { atLeast, count, exact, joined, range } from "../../core/format";
import { words } from "../../core/words";

function within(value: number | undefined, tolerance: number | undefined, unit: string): string | false {
    if (value === undefined) return false;
    return tolerance === undefined ? exact(value, unit) : `${exact(value)} ± ${exact(tolerance, unit)}`;
}

export function conditionsOf(test: Api["Test"]): string {
    const given = (value: number | undefined, text: (value: number) => string): string | false =>
        value !== undefined && text(value);
    return joined([
        within(test.temperature_c, test.tolerance_c, "°C"),
        within(test.humidity_pct, test.tolerance_humidity_pct, "% RH"),
        given(test.low_c, (low) => `${exact(low)} and ${within(test.high_c, test.tolerance_c, "°C")}`),
        given(test.dwell_minutes, (minutes) => `${exact(minutes, "min")} each`),
        given(test.transfer_minutes, (minutes) => `transfer within ${exact(minutes, "min")}`),
        given(test.soak_minutes, (minutes) => `soak of ${exact(minutes, "min")}`),
        given(test.hours, (hours) => exact(hours, "h")),
        given(test.cycles, (cycles) => count(cycles, test.kind === "start" ? "start" : "cycle")),
        given(test.on_seconds, (on) => `${exact(on, "s")} on and ${exact(test.off_seconds, "s")} off`),
        given(test.acceleration_g, (g) => exact(g, "g")),
        given(test.min_frequency_hz, (low) => range(low, test.max_frequency_hz, "Hz")),
        given(test.minutes_per_axis, (minutes) => `${exact(minutes, "min")} on each axis`),
        given(test.pulse_ms, (ms) => exact(ms, "ms")),
        given(test.pulses_per_side, (pulses) => `${count(pulses, "pulse")} on each side`),
        given(test.contact_kv, (kv) => `±${exact(kv, "kV")} contact`),
        given(test.air_kv, (kv) => `±${exact(kv, "kV")} air`),
        test.performance_class && `class ${test.performance_class}`,
        test.powered ? "powered" : "unpowered",
    ]);
}

const CRITERIA: [pattern: RegExp, label: string, unit: string][] = [
    [/^hours$/, "Time", "h"],
    [/^soak_minutes$/, "Soak", "min"],
    [/^(cycles|starts)$/, "$1", "$1"],
    [/^minutes_(.)$/, "Axis $1", "min"],
    [/^pulses_(..)$/, "Side $1", "pulses"],
    [/^(air|contact)_kv(.)$/, "$1 discharge $2", "kV"],
];

export function criterionOf({ name, required, achieved }: Api["Criterion"]): {
    label: string;
    required: string;
    achieved: string;
    text: string;
} {
    const [pattern = /.*/, label = "$&", unitPattern = ""] = CRITERIA.find(([each]) => each.test(name)) ?? [];
    const unit = name.replace(pattern, unitPattern);
    const decimals = achieved < 1000 ? 1 : 0;
    return {
        label: words(name.replace(/-$/, "−").replace(pattern, label)),
        required: exact(required, unit),
        achieved: atLeast(achieved, unit, decimals),
        text: `${atLeast(achieved, "", decimals)} of ${exact(required, unit)}`,
    };
}

/** By the part of the rule that is furthest behind. */
export function progressOf(run: Api["Run"]): { ratio: number; text: string } {
    const ratioOf = (criterion: Api["Criterion"]): number => criterion.achieved / criterion.required;
    const [last] = [...run.progress].sort((a, b) => ratioOf(a) - ratioOf(b));
    return last ? { ratio: ratioOf(last), text: criterionOf(last).text } : { ratio: 0, text: "" };
}
