import type { VNode } from "preact";
import { urlOf } from "../../api/client";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { ParetoChart, ThroughputChart, YieldChart } from "../../charts/production";
import { useClock } from "../../core/clock";
import { count, fixed, yieldPercent } from "../../core/format";
import { type Filters, link, useFilters } from "../../core/router";
import { words } from "../../core/words";
import { asWords, ChoiceFilter } from "../../ui/filters";
import { Card, Columns, Empty, Headlines, Page } from "../../ui/layout";
import { Download } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Meter } from "../../ui/meter";
import { LongTable, Table } from "../../ui/table";
import { useWindow, WindowFilters } from "./window";

const PERIODS = ["shift", "day", "week"];
const COMPARISONS = ["model", "control_code", "station"];

function oneRowOfEachGroup(rows: Api["StepYield"][]): Api["StepYield"][] {
    return [...new Map(rows.map((row) => [`${row.group} ${row.from}`, row])).values()];
}

function Trend({ window, by }: { window: Filters; by: string }): VNode {
    return (
        <Card
            title={`Rolled yield by ${by}`}
            actions={<Download href={urlOf("/v1/figures/yield", { ...window, by, format: "csv" })}>CSV</Download>}
        >
            <Loaded from={useGet("/v1/figures/yield", { ...window, by })}>
                {({ items }) => <YieldChart periods={oneRowOfEachGroup(items)} />}
            </Loaded>
        </Card>
    );
}

function Defects({ window }: { window: Filters }): VNode {
    return (
        <Card
            title="Defects"
            actions={<Download href={urlOf("/v1/figures/defects", { ...window, format: "csv" })}>CSV</Download>}
        >
            <Loaded from={useGet("/v1/figures/defects", window)}>
                {(pareto) =>
                    pareto.items.length ? <ParetoChart pareto={pareto} /> : <Empty>No step failed in this time.</Empty>
                }
            </Loaded>
        </Card>
    );
}

function Steps({ yields }: { yields: Api["Yields"] }): VNode {
    const lossOf = (step: Api["StepYield"]): number => 1 - step.passed_first / step.panels;
    const worst = Math.max(0.01, ...yields.items.map(lossOf));
    return (
        <Card title="Steps" hint="The bars compare the shares of panels that failed at their first try.">
            <Table
                rows={yields.items}
                columns={[
                    ["Step", (step) => words(step.step)],
                    ["Panels", (step) => fixed(step.panels), "number"],
                    ["First pass", (step) => yieldPercent(step.first_pass_yield_pct), "number"],
                    ["Loss", (step) => <Meter ratio={lossOf(step) / worst} tone="bad" />],
                    ["Final", (step) => yieldPercent(step.final_yield_pct), "number"],
                ]}
            />
        </Card>
    );
}

function Comparison({ window }: { window: Filters }): VNode {
    const { compare: by = "control_code" } = useFilters();
    const worst = (rows: Api["StepYield"][], group: string | null): Api["StepYield"] | undefined =>
        rows
            .filter((row) => row.group === group)
            .sort((a, b) => a.passed_first / a.panels - b.passed_first / b.panels)[0];
    return (
        <Card
            title="Side by side"
            actions={<ChoiceFilter name="compare" options={asWords(COMPARISONS)} fallback="control_code" />}
        >
            <Loaded from={useGet("/v1/figures/yield", { ...window, by })}>
                {({ items }) => (
                    <LongTable
                        rows={[...new Set(items.map((row) => row.group))].flatMap((group) => worst(items, group) ?? [])}
                        columns={[
                            [words(by), (row) => row.group],
                            ["Rolled yield", (row) => yieldPercent(row.rolled_yield_pct), "number"],
                            ["Weakest step", (row) => words(row.step)],
                            [
                                "Its first pass",
                                (row) => `${yieldPercent(row.first_pass_yield_pct)} of ${fixed(row.panels)}`,
                                "number",
                            ],
                        ]}
                    />
                )}
            </Loaded>
        </Card>
    );
}

function Figures({ yields, window, by }: { yields: Api["Yields"]; window: Filters; by: string }): VNode {
    return (
        <Loaded from={useGet("/v1/figures/throughput", { ...window, by })}>
            {(throughput) => (
                <>
                    <div class="tiles">
                        <Headlines
                            of={[
                                [
                                    "Rolled yield",
                                    yieldPercent(yields.rolled_yield_pct),
                                    `first pass through ${count(yields.items.length, "step")}`,
                                ],
                                ["Started", fixed(throughput.started), "panels"],
                                ["Finished", fixed(throughput.finished), "panels"],
                                ["Scrapped", fixed(throughput.scrapped), "panels"],
                            ]}
                        />
                    </div>
                    <Columns>
                        <Trend {...{ window, by }} />
                        <Card title={`Throughput by ${by}`}>
                            <ThroughputChart throughput={throughput} />
                        </Card>
                        <Steps yields={yields} />
                        <Defects window={window} />
                    </Columns>
                    <Comparison window={window} />
                </>
            )}
        </Loaded>
    );
}

export function YieldPage(): VNode {
    const window = useWindow();
    const clock = useClock();
    const { by = "day" } = useFilters();
    const query = useGet("/v1/figures/yield", window, 60);
    const { from, until } = query.data?.window ?? {};
    return (
        <Page
            title="Yield"
            hint={from && until ? `From ${clock.minute(from)} until ${clock.minute(until)}.` : "\u00a0"}
        >
            <WindowFilters>
                <ChoiceFilter name="by" options={asWords(PERIODS)} fallback="day" />
            </WindowFilters>
            <Loaded from={query}>
                {(yields) =>
                    yields.items.length ? (
                        <Figures {...{ yields, window, by }} />
                    ) : (
                        <Empty>
                            No step was recorded in this time. Widen the filters, or{" "}
                            <a href={link(["line", "stations"])}>set up a station</a>.
                        </Empty>
                    )
                }
            </Loaded>
        </Page>
    );
}
