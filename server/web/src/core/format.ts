// Numbers as text. What counts towards a claim is rounded down, so that a near miss never reads as met.
export const NONE = "–";

type Maybe = number | null | undefined;

function withUnit(text: string, unit: string): string {
    return unit === "" || unit === "°" ? text + unit : `${text}\u00a0${unit}`;
}

function written(value: Maybe, unit: string, options: Intl.NumberFormatOptions): string {
    return value == null ? NONE : withUnit((value + 0).toLocaleString("en-US", options).replace("-", "−"), unit);
}

export function fixed(value: Maybe, decimals = 0, unit = ""): string {
    return written(value, unit, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** Whole digits are all kept. */
export function figure(value: Maybe, unit = "", digits = 4): string {
    return Math.abs(value ?? 0) >= 10 ** digits
        ? fixed(value, 0, unit)
        : written(value, unit, { maximumSignificantDigits: digits });
}

/** A value as somebody entered or measured it. */
export function exact(value: Maybe, unit = ""): string {
    return figure(value, unit, 8);
}

function floored(value: Maybe, decimals: number): Maybe {
    return value == null ? value : Math.floor(Number((value * 10 ** decimals).toPrecision(14))) / 10 ** decimals;
}

export function atLeast(value: Maybe, unit = "", decimals = 0): string {
    return exact(floored(value, decimals), unit);
}

/** Four digits, or all whole ones, for a bound of any size. */
export function figureAtLeast(value: Maybe, unit = ""): string {
    return atLeast(value, unit, value ? Math.max(0, 3 - Math.floor(Math.log10(Math.abs(value)))) : 0);
}

export function fixedAtLeast(value: Maybe, decimals: number, unit = ""): string {
    return fixed(floored(value, decimals), decimals, unit);
}

export function hours(value: Maybe): string {
    if (value && Math.abs(value) < 1) return figure(value * 60, "min", 2);
    return Math.abs(value ?? 0) < 100 ? figure(value, "h", 3) : fixed(value, 0, "h");
}

export function yieldPercent(percent: Maybe): string {
    return fixedAtLeast(percent, 1, "%");
}

/** 0.9 is "90 %". */
export function share(ratio: number): string {
    return figure(ratio * 100, "%");
}

export function count(value: number, noun: string): string {
    return `${fixed(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** "0 to 50 °C", or one side alone. */
export function range(min: Maybe, max: Maybe, unit: string): string {
    if (min != null && max != null) return min === max ? exact(min, unit) : `${exact(min)} to ${exact(max, unit)}`;
    if (min != null) return `≥ ${exact(min, unit)}`;
    return max != null ? `≤ ${exact(max, unit)}` : NONE;
}

export function joined(parts: (string | false | null | undefined)[], separator = ", "): string {
    return parts.filter(Boolean).join(separator);
}
