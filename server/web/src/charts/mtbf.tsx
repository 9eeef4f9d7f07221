import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import type { Api } from "../api/types";
import { useClock } from "../core/clock";
import { atLeast, count, exact, fixed, share } from "../core/format";
import { ACCENT, BAD, Chart, DASHED, INK, logTicks, ruleLabel, timeScale } from "./chart";

/** The lower bound as the hours came in, against the claim. */
export function MtbfChart(props: { points: Api["TrendPoint"][]; claimHours: number; confidence: number }): VNode {
    const clock = useClock();
    const points = props.points.map((point) => ({ ...point, wall: clock.wall(point.at) }));
    const drops = points.filter((point, i) => point.failures > (points[i - 1]?.failures ?? 0));
    const highest = Math.max(props.claimHours, ...points.map((point) => point.lower_bound_hours));
    const at = { x: "wall", y: "lower_bound_hours" };
    const claim = `Claim: ${exact(props.claimHours, "h")}`;
    const title = (point: Api["TrendPoint"]): string =>
        `${clock.minute(point.at)}\nAt least ${atLeast(point.lower_bound_hours, "h")}\n` +
        `${fixed(point.unit_hours)} unit-hours, ${count(point.failures, "failure")}`;
    return (
        <Chart
            summary={`The MTBF's lower bound over time, ending at ${atLeast(points.at(-1)?.lower_bound_hours, "h")}. ${claim}.`}
            legend={[
                ["line", ACCENT, `Lower bound at ${share(props.confidence)} confidence`],
                ["dashed", INK, "Claim"],
                drops.length > 0 && ["◆", BAD, "Failure"],
            ]}
            options={(width) => ({
                x: timeScale(clock.zone, width),
                y: { label: "MTBF (h)", domain: [0, highest * 1.12] },
                marks: [
                    Plot.areaY(points, { ...at, fill: ACCENT, fillOpacity: 0.08 }),
                    Plot.ruleY([props.claimHours], { stroke: INK, ...DASHED }),
                    ruleLabel(props.claimHours, claim),
                    Plot.line(points, { ...at, stroke: ACCENT, strokeWidth: 2 }),
                    Plot.dot(drops, { ...at, symbol: "diamond", fill: BAD, r: 4 }),
                    Plot.tip(points, Plot.pointerX({ ...at, title })),
                ],
            })}
        />
    );
}

/** Each control code's two-sided interval. One without a failure has no upper end. */
export function CodeChart({ codes, claimHours }: { codes: Api["CodeShare"][]; claimHours: number }): VNode {
    const lows = codes.map((code) => code.two_sided_lower_hours).filter((hours) => hours > 0);
    const highs = codes.map((code) => code.two_sided_upper_hours ?? code.two_sided_lower_hours * 2);
    const domain = [Math.min(claimHours, ...lows) / 1.5, Math.max(claimHours, ...highs) * 1.5] as const;
    const y = "control_code";
    const colour = (code: Api["CodeShare"]): string => (code.stands_out ? BAD : ACCENT);
    const unbounded = codes.filter((code) => code.two_sided_upper_hours === null);
    return (
        <Chart
            summary="Each control code's interval for the MTBF, against the claim. The table has the figures."
            legend={[
                ["line", ACCENT, `Two-sided ${share(codes[0]?.confidence ?? 0)} interval`],
                ["●", ACCENT, "Estimate"],
                unbounded.length > 0 && ["▶", ACCENT, "No failure, so no upper end"],
                ["dashed", INK, "Claim"],
            ]}
            options={(width) => ({
                height: 60 + 36 * codes.length,
                marginTop: 10,
                marginLeft: 72,
                x: { type: "log", domain, label: "MTBF (h)", grid: true, ...logTicks(domain, width) },
                y: { label: null, grid: false, type: "point" },
                marks: [
                    Plot.ruleX([claimHours], { stroke: INK, ...DASHED }),
                    Plot.ruleY(codes, {
                        y,
                        x1: (code) => Math.max(code.two_sided_lower_hours, domain[0]),
                        x2: (code) => code.two_sided_upper_hours ?? domain[1],
                        stroke: colour,
                        strokeWidth: 3,
                    }),
                    Plot.dot(codes, { y, x: "estimate_hours", fill: colour, r: 5.5 }),
                    Plot.dot(unbounded, { y, x: () => domain[1], symbol: "triangle", rotate: 90, fill: colour, r: 5 }),
                ],
            })}
        />
    );
}
