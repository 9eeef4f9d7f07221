import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import type { Api } from "../api/types";
import { useClock } from "../core/clock";
import { count, fixed, yieldPercent } from "../core/format";
import { quantityOf } from "../core/words";
import { ACCENT, Chart, INK, SURFACE, timeScale, WARNING } from "./chart";

const MOST_BARS = 10;

/** `periods` has one row of each group. */
export function YieldChart({ periods }: { periods: Api["StepYield"][] }): VNode {
    const clock = useClock();
    const at = { x: (period: Api["StepYield"]) => clock.wall(period.from), y: "rolled_yield_pct" };
    const lowest = Math.min(90, ...periods.flatMap((period) => period.rolled_yield_pct ?? []));
    const title = (period: Api["StepYield"]): string =>
        `${period.group ?? "Between shifts"}\n${yieldPercent(period.rolled_yield_pct)}`;
    return (
        <Chart
            summary={`Rolled yield in ${count(periods.length, "period")}.`}
            options={(width) => ({
                x: { ...timeScale(clock.zone, width), inset: 8 },
                y: { label: "Rolled yield (%)", domain: [lowest, 100], nice: true, ticks: 5 },
                marks: [
                    Plot.line(periods, { ...at, stroke: ACCENT }),
                    Plot.dot(periods, { ...at, fill: ACCENT, r: 2.5 }),
                    Plot.tip(periods, Plot.pointerX({ ...at, title })),
                ],
            })}
        />
    );
}

export function ThroughputChart({ throughput }: { throughput: Api["Throughput"] }): VNode {
    const clock = useClock();
    const periods = throughput.items.filter((each) => each.period !== null);
    type Period = Api["ThroughputPeriod"];
    const middle = (period: Period): Date => clock.wall((Date.parse(period.from) + Date.parse(period.until)) / 2);
    const title = (period: Period): string =>
        `${period.period}\n${fixed(period.started)} started\n${fixed(period.finished)} finished\n${fixed(period.scrapped)} scrapped`;
    return (
        <Chart
            summary={`${count(throughput.started, "panel")} started and ${fixed(throughput.finished)} finished.`}
            legend={[
                ["bar", ACCENT, "Finished"],
                ["line", INK, "Started"],
            ]}
            options={(width) => ({
                height: 236,
                x: timeScale(clock.zone, width),
                y: { label: "Panels", nice: true, ticks: 5 },
                marks: [
                    Plot.rectY(periods, {
                        x1: (period: Period) => clock.wall(period.from),
                        x2: (period: Period) => clock.wall(period.until),
                        y: "finished",
                        fill: ACCENT,
                        fillOpacity: 0.55,
                        insetRight: periods.length < width / 6 ? 1.5 : 0,
                    }),
                    Plot.line(periods, { x: middle, y: "started", stroke: INK, strokeWidth: 1.25 }),
                    Plot.tip(periods, Plot.pointerX({ x: middle, y: "finished", title })),
                ],
            })}
        />
    );
}

/** A defect is named by its code, or by the quantity that was out of limits. */
function nameOf(defect: string): string {
    return quantityOf(defect).label;
}

/** The bars lie on their side, so that the defects' names can be read. */
export function ParetoChart({ pareto }: { pareto: Api["Pareto"] }): VNode {
    const bars = pareto.items.slice(0, MOST_BARS);
    const y = "defect";
    return (
        <Chart
            summary={`Defects by frequency. The first is ${nameOf(bars[0]?.defect ?? "")}, with ${fixed(bars[0]?.share_pct, 0, "%")}.`}
            legend={[
                ["bar", ACCENT, "Share, and number of failures"],
                ["●", WARNING, "Cumulative share"],
            ]}
            options={() => ({
                height: 56 + 28 * bars.length,
                marginTop: 8,
                marginLeft: 170,
                x: { label: "Share of failures (%)", domain: [0, 100], grid: true, ticks: 5 },
                y: {
                    label: null,
                    grid: false,
                    domain: bars.map((bar) => bar.defect),
                    tickFormat: nameOf,
                    padding: 0.3,
                },
                marks: [
                    Plot.barX(bars, { y, x: "share_pct", fill: ACCENT, fillOpacity: 0.75 }),
                    Plot.line(bars, { y, x: "cumulative_share_pct", stroke: WARNING }),
                    Plot.dot(bars, { y, x: "cumulative_share_pct", fill: WARNING }),
                    Plot.text(bars, {
                        y,
                        x: "share_pct",
                        text: "failures",
                        textAnchor: "start",
                        dx: 8,
                        fill: INK,
                        stroke: SURFACE,
                    }),
                ],
            })}
        />
    );
}
