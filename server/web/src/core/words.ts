// The API's names as words for people. A name carries its unit: supply_current_ma is "Supply current", in mA.
const UNITS: [ending: string, unit: string][] = [
    ["c_per_minute", "°C/min"],
    ["humidity_pct", "% RH"],
    ["cd_m2", "cd/m²"],
    ["kgf_cm", "kgf·cm"],
    ["n_m", "N·m"],
    ["pct", "%"],
    ["c", "°C"],
    ["deg", "°"],
    ["hours", "h"],
    ["minutes", "min"],
    ["seconds", "s"],
    ["us", "µs"],
    ["ua", "µA"],
    ["ev", "eV"],
    ["lux", "lx"],
    ...[
        ...["V", "mV", "kV", "A", "mA", "W", "mW", "Hz", "kHz", "MHz"],
        ...["s", "ms", "ns", "mm", "cm", "g", "kg", "px", "lines", "clocks"],
    ].map((unit): [string, string] => [unit.toLowerCase(), unit]),
];

const ACRONYMS = /\b(edid|fw|esd|mtbf|lvds|pwm|thb|id|hw|fru|dpi|url|ccfl|led|ppid|gs1|sscc|tbd|csv|t\d)\b/g;

/** Names whose stem alone would say too little. */
const LABELS: Record<string, string> = {
    at: "Time",
    min: "Minimum",
    max: "Maximum",
    min_c: "Lowest temperature",
    max_c: "Highest temperature",
    max_g: "Highest acceleration",
    low_c: "Low temperature",
    high_c: "High temperature",
    use_c: "Use temperature",
    test_c: "Test temperature",
    planned_hours: "Planned length",
    new_at: "New time",
    kv: "Level (kV)",
    minutes: "Time on the axis (min)",
};

export function capitalised(text: string): string {
    return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "high-temp-operation" is "High temp operation". */
export function words(name: string): string {
    return capitalised(name.replace(/[_-]/g, " ").replace(ACRONYMS, (acronym) => acronym.toUpperCase()));
}

export function quantityOf(name: string): { label: string; unit: string } {
    const [ending = "", unit = ""] = UNITS.find(([each]) => name.endsWith(`_${each}`) || name === each) ?? [];
    const stem = ending === "humidity_pct" ? name.slice(0, -"_pct".length) : name.slice(0, -ending.length - 1);
    if (Object.hasOwn(LABELS, name)) return { label: LABELS[name] ?? name, unit: stem && unit };
    return ending && stem ? { label: words(stem), unit } : { label: words(name), unit: "" };
}

/** "Supply current (mA)" */
export function titleOf(name: string): string {
    const { label, unit } = quantityOf(name);
    return unit ? `${label} (${unit})` : label;
}

/** The server's messages begin with a small letter or a field's name, and have no full stop. */
export function sentence(text: string): string {
    const begun = /^[a-z]+[ ,]/.test(text) ? capitalised(text) : text.replace(/^[a-z-]+(?=: )/, words);
    return /[.?!]$/.test(begun) ? begun : `${begun}.`;
}
