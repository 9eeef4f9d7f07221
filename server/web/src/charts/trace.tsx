// A chamber's readings in the bands that the test allows.
import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import type { Api } from "../api/types";
import { useClock } from "../core/clock";
import { count, exact, figure } from "../core/format";
import { titleOf } from "../core/words";
import { ACCENT, BAD, Chart, GOOD, MUTED, timeScale } from "./chart";

type Quantity = "temperature_c" | "humidity_pct";

interface Point {
    at: string;
    wall: Date;
    stretch: number;
    mean?: number;
    low?: number;
    high?: number;
}

function OneTrace(props: {
    trace: Api["RunChart"];
    quantity: Quantity;
    targets: number[];
    tolerance: number;
    height: number;
}): VNode {
    const { trace, quantity, targets, tolerance } = props;
    const clock = useClock();
    const unit = quantity === "temperature_c" ? "°C" : "% RH";
    let stretch = 0;
    const points = trace.places.flatMap((place) =>
        place.readings.map(
            (reading, i): Point => ({
                at: reading.at,
                wall: clock.wall(reading.at),
                stretch: i === 0 || reading.after_gap ? ++stretch : stretch,
                mean: reading[quantity],
                low: reading[`min_${quantity}`],
                high: reading[`max_${quantity}`],
            }),
        ),
    );
    const during = {
        x1: (span: Api["Span"]) => clock.wall(span.from),
        x2: (span: Api["Span"]) => clock.wall(span.until),
    };
    const band = `${targets.map((target) => exact(target)).join(" and ")} ± ${exact(tolerance, unit)}`;
    const line = { x: "wall", z: "stretch" };
    return (
        <Chart
            summary={`${titleOf(quantity)} over time against ${band}, with ${count(trace.excursions.length, "excursion")} and ${count(trace.gaps.length, "gap")}.`}
            legend={[
                ["line", ACCENT, "Reading, with its extremes"],
                ["band", GOOD, `Tolerance: ${band}`],
                trace.excursions.length > 0 && ["▼", BAD, "Excursion"],
                trace.gaps.length > 0 && ["band", MUTED, "No readings"],
            ]}
            options={(width) => ({
                height: props.height,
                x: timeScale(clock.zone, width),
                y: { label: titleOf(quantity), inset: 12, ticks: Math.floor(props.height / 45) },
                marks: [
                    Plot.rect(targets, {
                        y1: (target) => target - tolerance,
                        y2: (target) => target + tolerance,
                        fill: GOOD,
                        fillOpacity: 0.12,
                    }),
                    Plot.rect(trace.gaps, { ...during, fill: MUTED, fillOpacity: 0.2 }),
                    Plot.rect(trace.excursions, { ...during, fill: BAD, fillOpacity: 0.14 }),
                    Plot.areaY(points, { ...line, y1: "low", y2: "high", fill: ACCENT, fillOpacity: 0.3 }),
                    Plot.line(points, { ...line, y: "mean", stroke: ACCENT, strokeWidth: 1.25 }),
                    Plot.dot(trace.excursions, {
                        x: (span) => clock.wall((Date.parse(span.from) + Date.parse(span.until)) / 2),
                        frameAnchor: "top",
                        symbol: "triangle",
                        rotate: 180,
                        fill: BAD,
                    }),
                    Plot.tip(
                        points,
                        Plot.pointerX({
                            x: "wall",
                            y: "mean",
                            title: (point: Point) => `${clock.minute(point.at)}\n${figure(point.mean, unit)}`,
                        }),
                    ),
                ],
            })}
        />
    );
}

export function hasReadings(trace: Api["RunChart"]): boolean {
    return trace.places.some((place) => place.readings.length > 0);
}

export function TraceCharts({ trace, height = 240 }: { trace: Api["RunChart"]; height?: number }): VNode {
    const { temperature_c, low_c, high_c, humidity_pct } = trace.conditions;
    const temperatures = [temperature_c, low_c, high_c].filter((each) => each !== undefined);
    return (
        <>
            <OneTrace
                {...{ trace, height }}
                quantity="temperature_c"
                targets={temperatures}
                tolerance={trace.tolerance_c}
            />
            {humidity_pct !== undefined && trace.tolerance_humidity_pct !== null && (
                <OneTrace
                    {...{ trace, height }}
                    quantity="humidity_pct"
                    targets={[humidity_pct]}
                    tolerance={trace.tolerance_humidity_pct}
                />
            )}
        </>
    );
}
