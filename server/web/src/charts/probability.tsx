// Weibull paper: log time against log(-log(survival)), on which a Weibull distribution is a straight line.
import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import type { Api } from "../api/types";
import { figure, share } from "../core/format";
import { ACCENT, Chart, DASHED, INK, type LegendEntry, logTicks, MUTED, series } from "./chart";

/** Ask for these as `percentile`; their B-lives make the line and its band. */
export const BAND_PERCENTILES = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 50, 70, 90, 99];

function weibullY(percent: number): number {
    return Math.log(-Math.log1p(-percent / 100));
}

function percentOf(y: number): number {
    return -100 * Math.expm1(-Math.exp(y));
}

type Failure = Api["PlotPoint"] & { group: number };

/** With stresses, each condition's failures are moved to the condition of use, where the fit is. */
function failuresOf(life: Api["LifeReport"]): Failure[] {
    if (!life.cells.length) return life.probability_plot.map((point) => ({ ...point, group: 0 }));
    return life.cells.flatMap(({ probability_plot, acceleration_factor }, group) =>
        probability_plot.map((point) => ({ ...point, group, time: point.time * (acceleration_factor ?? 1) })),
    );
}

export function conditionOf(cell: Partial<Record<keyof Api["Condition"], number | null>>): string {
    const parts = [figure(cell.temperature_c, "°C"), figure(cell.humidity_pct, "% RH"), figure(cell.voltage, "V")];
    return parts.filter((part) => /\d/.test(part)).join(", ");
}

export function ProbabilityChart(props: { life: Api["LifeReport"]; fit: Api["FitReport"]; timeUnit: string }): VNode {
    const { life, fit, timeUnit } = props;
    const failures = failuresOf(life).filter((point) => point.time > 0);
    const percents = failures.map((point) => point.probability * 100);
    const lowest = BAND_PERCENTILES.filter((each) => each <= Math.min(1, ...percents)).at(-1) ?? 0.1;
    const highest = BAND_PERCENTILES.find((each) => each >= Math.max(50, ...percents)) ?? 99;
    const band = (fit.b_lives ?? [])
        .filter(({ percentile, estimate }) => percentile >= lowest && percentile <= highest && estimate)
        .map((each) => ({ ...each, y: weibullY(each.percentile) }));
    const times = [...failures.map((point) => point.time), ...band.flatMap((each) => each.estimate ?? [])];
    const shortest = Math.max(Math.min(...times, ...band.flatMap((each) => each.lower || [])), Math.min(...times) / 30);
    const domain = [shortest / 1.2, Math.max(...times) * 1.5] as const;
    const ys = [weibullY(lowest), weibullY(highest), ...failures.map((point) => point.weibull_y)];
    const at = { x: "time", y: "weibull_y" };
    const groups: LegendEntry[] = life.cells.length
        ? life.cells.map((cell, i) => [series(i).glyph, series(i).colour, `Failed at ${conditionOf(cell)}`])
        : [["●", series(0).colour, "Failure"]];
    return (
        <Chart
            summary={`Weibull probability plot of ${life.failures} failures, with shape ${figure(fit.shape, "", 3)} and scale ${figure(fit.scale, timeUnit)}.`}
            legend={[
                ...groups,
                ["line", INK, "Weibull fit"],
                ["band", ACCENT, `Bounds on life, each one-sided at ${share(life.confidence)}`],
            ]}
            options={(width) => ({
                height: 340,
                x: {
                    type: "log",
                    domain,
                    grid: true,
                    label: `Time${life.use ? ` at ${conditionOf(life.use)}` : ""} (${timeUnit || "the file's unit"})`,
                    ...logTicks(domain, width),
                },
                y: {
                    label: "Failed (%)",
                    domain: [Math.min(...ys), Math.max(...ys)],
                    ticks: BAND_PERCENTILES.filter((each) => each >= lowest && each <= highest).map(weibullY),
                    tickFormat: (y: number) => figure(percentOf(y)),
                },
                marks: [
                    Plot.areaX(band, {
                        y: "y",
                        x1: "lower",
                        x2: "upper",
                        fill: ACCENT,
                        fillOpacity: 0.14,
                        clip: true,
                    }),
                    ["lower", "upper"].map((x) =>
                        Plot.line(band, { y: "y", x, stroke: ACCENT, clip: true, ...DASHED }),
                    ),
                    Plot.ruleY([weibullY(10)], { stroke: MUTED, strokeOpacity: 0.6 }),
                    Plot.line(band, { y: "y", x: "estimate", stroke: INK, strokeWidth: 1.5 }),
                    Plot.dot(failures, {
                        ...at,
                        r: failures.length > 100 ? 2 : 3.5,
                        fill: (point: Failure) => series(point.group).colour,
                        symbol: (point: Failure) => series(point.group).symbol,
                    }),
                    Plot.tip(
                        failures,
                        Plot.pointer({
                            ...at,
                            title: (point: Failure) => `${share(point.probability)} by ${figure(point.time, timeUnit)}`,
                        }),
                    ),
                ],
            })}
        />
    );
}
