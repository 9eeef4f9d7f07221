import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import type { Api } from "../api/types";
import { useClock } from "../core/clock";
import { count, exact, figure } from "../core/format";
import { quantityOf, titleOf, words } from "../core/words";
import { ACCENT, BAD, Chart, DASHED, MUTED, SURFACE, WARNING } from "./chart";

type Point = Api["ControlPoint"] & { index: number; y: number | null };
type Limit = [name: string, value: number | null];

function Track(props: { chart: Api["ControlChart"]; ofRanges: boolean }): VNode {
    const { chart, ofRanges } = props;
    const clock = useClock();
    const { label, unit } = quantityOf(chart.quantity);
    const isSingle = chart.kind === "individuals";
    const points = chart.items.map(
        (point, index): Point => ({
            ...point,
            index,
            y: ofRanges ? point.range : point.value,
            rules: point.rules.filter((rule) => (rule === "range_beyond_limits") === ofRanges),
        }),
    );
    const [upper, centre, lower] = ofRanges
        ? [chart.range_ucl, chart.range_center, chart.range_lcl]
        : [chart.ucl, chart.center, chart.lcl];
    const limits: Limit[] = [
        ["UCL", upper],
        ["CL", centre],
        ["LCL", lower],
    ];
    const signals = points.filter((point) => point.rules.length);
    const name = ofRanges ? (isSingle ? "Moving range" : "Range") : isSingle ? label : `Mean ${label.toLowerCase()}`;
    const at = { x: "index", y: "y" };
    const title = (point: Point): string =>
        [
            clock.minute(point.at),
            figure(point.y, unit, 5),
            ...point.serials.slice(0, 5),
            ...point.rules.map(words),
        ].join("\n");
    return (
        <Chart
            summary={`${name}: ${count(points.length, "point")}, of which ${signals.length} break a rule.`}
            legend={
                ofRanges
                    ? [
                          ["dashed", WARNING, "Control limits, at 3 sigma"],
                          ["line", MUTED, "Centre"],
                          ["◆", BAD, "Breaks a rule"],
                      ]
                    : undefined
            }
            options={(width) => ({
                height: ofRanges ? 190 : 280,
                marginRight: 92,
                x: {
                    label: `In the order of measurement (${clock.zone})`,
                    ticks: points
                        .filter((_, i) => i % Math.ceil(points.length / (width / 150)) === 0)
                        .map((each) => each.index),
                    tickFormat: (index: number) => clock.minute(points[index]?.at ?? 0).slice(5),
                    inset: 6,
                },
                y: { label: unit ? `${name} (${unit})` : name, inset: 8, ticks: 5 },
                marks: [
                    Plot.ruleY([upper, lower], { stroke: WARNING, ...DASHED }),
                    Plot.ruleY([centre], { stroke: MUTED }),
                    Plot.text(limits, {
                        y: ([, value]: Limit) => value,
                        text: ([limit, value]: Limit) => `${limit} ${figure(value)}`,
                        frameAnchor: "right",
                        textAnchor: "start",
                        dx: 8,
                    }),
                    Plot.line(points, { ...at, stroke: ACCENT, strokeWidth: 1 }),
                    Plot.dot(points, { ...at, fill: ACCENT, r: 2 }),
                    Plot.dot(signals, { ...at, fill: BAD, symbol: "diamond", r: 4 }),
                    Plot.tip(points, Plot.pointerX({ ...at, title })),
                ],
            })}
        />
    );
}

export function ControlCharts({ chart }: { chart: Api["ControlChart"] }): VNode {
    return (
        <>
            <Track chart={chart} ofRanges={false} />
            <Track chart={chart} ofRanges={true} />
        </>
    );
}

export function Histogram({ bins, of }: { bins: Api["HistogramBin"][]; of: Api["Capability"] }): VNode {
    const both: Limit[] = [
        ["Minimum", of.lsl],
        ["Maximum", of.usl],
    ];
    const limits = both.filter(([, value]) => value !== null);
    const x = ([, value]: Limit): number | null => value;
    return (
        <Chart
            summary={`Histogram of ${count(of.n, "value")} from ${figure(of.min)} to ${figure(of.max)}.`}
            options={(width) => ({
                height: 240,
                x: { label: titleOf(of.quantity), inset: 44, ticks: Math.floor(width / 90) },
                y: { label: "Values", insetTop: 20, ticks: 5 },
                marks: [
                    Plot.rectY(bins, {
                        x1: "from",
                        x2: "until",
                        y: "count",
                        fill: ACCENT,
                        fillOpacity: 0.7,
                        stroke: ACCENT,
                        strokeWidth: 0.5,
                    }),
                    Plot.ruleX(limits, { x, stroke: BAD, ...DASHED }),
                    Plot.text(limits, {
                        x,
                        text: ([name, value]: Limit) => `${name} ${exact(value)}`,
                        frameAnchor: "top",
                        fill: BAD,
                        stroke: SURFACE,
                        strokeWidth: 6,
                    }),
                ],
            })}
        />
    );
}
