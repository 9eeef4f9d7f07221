import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import type { Api } from "../api/types";
import { count, exact, hours, share } from "../core/format";
import { BAD, Chart, DASHED, INK, type LegendEntry, MUTED, ruleLabel, SURFACE, series } from "./chart";

const MOST_LAMPS = 300;

interface Point {
    unit: string;
    group: number;
    hours: number;
    percent: number;
}

/** Each lamp's readings, and its fitted path towards the threshold. */
export function DecayChart({ lamps }: { lamps: Api["LampReport"] }): VNode {
    const temperatures = lamps.groups.map((group) => group.temperature_c);
    const curves = lamps.curves.filter((_, i) => i % Math.ceil(lamps.curves.length / MOST_LAMPS) === 0);
    const pointsOf = (pick: (curve: Api["DecayCurve"]) => Api["Readout"][]): Point[] =>
        curves.flatMap((curve) =>
            pick(curve).map((readout) => ({
                unit: curve.unit,
                group: Math.max(0, temperatures.indexOf(curve.temperature_c)),
                hours: readout.hours,
                percent: readout.value * 100,
            })),
        );
    const readings = pointsOf((curve) => curve.readings);
    const paths = pointsOf((curve) => curve.fitted);
    const threshold = lamps.threshold * 100;
    const dead = curves.filter((curve) => curve.dead_by_hours !== null);
    const claims = lamps.claim_hours === null ? [] : [lamps.claim_hours];
    const at = { x: "hours", y: "percent" };
    const colour = (point: Point): string => series(point.group).colour;
    const groups = lamps.groups.map(
        ({ units, temperature_c }, i): LegendEntry => [
            series(i).glyph,
            series(i).colour,
            `${count(units, "lamp")}${temperature_c === null ? "" : ` at ${exact(temperature_c, "°C")}`}`,
        ],
    );
    return (
        <Chart
            summary={`The luminance of ${count(lamps.curves.length, "lamp")} over time, projected to ${share(lamps.threshold)}.`}
            legend={[
                ...groups,
                ["line", MUTED, `Fitted ${lamps.path} path, as far as it is trusted`],
                dead.length > 0 && ["✕", BAD, "Lamp died"],
                curves.length < lamps.curves.length && [" ", MUTED, `${curves.length} of the lamps are drawn`],
            ]}
            options={(width) => ({
                height: 340,
                x: { label: "Powered time (h)", zero: true, nice: true, ticks: Math.floor(width / 110) },
                y: { label: "Luminance (% of new)", nice: true },
                marks: [
                    Plot.ruleY([threshold * (threshold < 100 ? 0.9 : 1.1), 100], { strokeOpacity: 0 }),
                    Plot.line(paths, { ...at, z: "unit", stroke: colour, strokeOpacity: 0.35, strokeWidth: 1 }),
                    Plot.dot(readings, {
                        ...at,
                        fill: colour,
                        r: 2,
                        symbol: (point: Point) => series(point.group).symbol,
                    }),
                    Plot.ruleY([threshold], { stroke: BAD, ...DASHED }),
                    ruleLabel(threshold, `End of life: ${share(lamps.threshold)}`, BAD),
                    Plot.dot(dead, { x: "dead_by_hours", y: () => threshold, symbol: "times", stroke: BAD, r: 4 }),
                    Plot.ruleX(claims, { stroke: INK, ...DASHED }),
                    Plot.text(claims, {
                        x: (claim) => claim,
                        text: (claim) => `Claim: ${exact(claim, "h")}`,
                        frameAnchor: "top",
                        textAnchor: "end",
                        dx: -6,
                        dy: 2,
                        fill: INK,
                        stroke: SURFACE,
                    }),
                    Plot.tip(
                        readings,
                        Plot.pointer({
                            ...at,
                            title: (point: Point) =>
                                `${point.unit}\n${share(point.percent / 100)} at ${hours(point.hours)}`,
                        }),
                    ),
                ],
            })}
        />
    );
}
