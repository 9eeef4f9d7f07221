// The one place where Observable Plot meets the page.
import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { DAY_MS, dayOfWall } from "../core/clock";
import { figure } from "../core/format";

export const INK = "var(--ink)";
export const MUTED = "var(--muted)";
export const ACCENT = "var(--accent)";
export const GOOD = "var(--good)";
export const BAD = "var(--bad)";
export const WARNING = "var(--warning)";
export const SURFACE = "var(--surface)";
export const DASHED = { strokeDasharray: "6 4", strokeWidth: 1.25 };

const SERIES_COUNT = 6;
const SYMBOLS = ["circle", "square", "triangle", "diamond", "star", "cross"] as const;
const GLYPHS = ["●", "■", "▲", "◆", "★", "✚"];

/** Series differ in shape as well as in colour. */
export function series(index: number): { colour: string; symbol: (typeof SYMBOLS)[number]; glyph: string } {
    const i = index % SERIES_COUNT;
    return { colour: `var(--series-${i + 1})`, symbol: SYMBOLS[i] ?? "circle", glyph: GLYPHS[i] ?? "●" };
}

/** `shape` is "line", "dashed", "band" or "bar", or a glyph. */
export type LegendEntry = [shape: string, colour: string, meaning: string];

/** For wall dates. */
export function timeScale(zone: string, width: number): Plot.ScaleOptions {
    return {
        type: "utc",
        label: `Time (${zone})`,
        ticks: Math.max(2, Math.floor(width / 110)),
        tickFormat: (wall: Date) => {
            if (wall.getTime() % DAY_MS) return wall.toISOString().slice(11, 16);
            return dayOfWall(wall) === "1 Jan" ? `1 Jan ${wall.getUTCFullYear()}` : dayOfWall(wall);
        },
    };
}

/** At 1, 2 and 5 times the powers of ten, or as few of those as there is room for. */
export function logTicks([low, high]: readonly [number, number], width: number): Plot.ScaleOptions {
    const first = Math.floor(Math.log10(low));
    const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first }, (_, i) => 10 ** (first + i));
    const roomForEach = Math.floor(width / 70 / Math.log10(high / low));
    const multiples = roomForEach >= 4 ? [1, 2, 5] : roomForEach >= 2 ? [1, 3] : [1];
    const ticks = powers.flatMap((power) => multiples.map((each) => each * power));
    return { ticks: ticks.filter((tick) => tick >= low && tick <= high), tickFormat: (tick: number) => figure(tick) };
}

/** Names a horizontal rule at its left end. */
export function ruleLabel(y: number, text: string, fill: string = INK): Plot.Markish {
    const halo = { stroke: SURFACE, strokeWidth: 4 };
    return Plot.text([y], { y: (at) => at, text: () => text, frameAnchor: "left", dx: 6, dy: -9, fill, ...halo });
}

export function Legend({ of }: { of: (LegendEntry | false)[] }): VNode {
    return (
        <ul class="legend">
            {of
                .filter((entry) => entry !== false)
                .map(([shape, colour, meaning]) => (
                    <li key={meaning}>
                        <span
                            class={`swatch ${shape.length > 1 ? shape : ""}`}
                            style={{ color: colour }}
                            aria-hidden="true"
                        >
                            {shape.length === 1 && shape}
                        </span>
                        {meaning}
                    </li>
                ))}
        </ul>
    );
}

function draw(summary: string, width: number, options: Plot.PlotOptions): Element {
    const axis = { labelArrow: "none", tickSize: 0, tickPadding: 7 } as const;
    const svg = Plot.plot({
        width,
        height: 260,
        marginTop: 30,
        marginRight: 24,
        marginBottom: 42,
        marginLeft: 56,
        ...options,
        x: { ...axis, labelAnchor: "center", ...options.x },
        y: { ...axis, grid: true, labelAnchor: "top", ...options.y },
    });
    // The policy allows no inline styles, so charts.css stands in for Plot's own.
    svg.querySelector("style")?.remove();
    svg.setAttribute("class", "plot");
    svg.setAttribute("aria-hidden", "true");
    const frame = document.createElement("div");
    frame.setAttribute("role", "img");
    frame.setAttribute("aria-label", summary);
    frame.append(svg);
    return frame;
}

/** `summary` says what the picture shows, for those who cannot see it. */
export function Chart(props: {
    summary: string;
    legend?: (LegendEntry | false)[];
    options: (width: number) => Plot.PlotOptions;
}): VNode {
    const holder = useRef<HTMLDivElement>(null);
    const [width, setWidth] = useState(0);

    useLayoutEffect(() => {
        const element = holder.current as HTMLDivElement;
        const observer = new ResizeObserver(() => requestAnimationFrame(() => setWidth(element.clientWidth)));
        setWidth(element.clientWidth);
        observer.observe(element);
        return () => observer.disconnect();
    }, []);
    useLayoutEffect(() => {
        if (width) holder.current?.replaceChildren(draw(props.summary, width, props.options(width)));
    });
    return (
        <figure class="chart">
            <div ref={holder} />
            {props.legend && <Legend of={props.legend} />}
        </figure>
    );
}
