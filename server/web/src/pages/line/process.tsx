import type { VNode } from "preact";
import { urlOf } from "../../api/client";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { ControlCharts, Histogram } from "../../charts/process";
import { count, figure, fixed, fixedAtLeast, range } from "../../core/format";
import { type Filters, useFilters } from "../../core/router";
import { quantityOf, sentence, titleOf, words } from "../../core/words";
import { ChoiceFilter, type Option, WithModel } from "../../ui/filters";
import { Card, Columns, Empty, Facts, Headlines, Page } from "../../ui/layout";
import { Download, PanelLink, Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Notes, Status } from "../../ui/status";
import { LongTable } from "../../ui/table";
import { useWindow, WindowFilters } from "./window";

const SUBGROUPS: Option[] = [
    ["1", "Single values"],
    ...[2, 3, 4, 5, 10].map((size): Option => [`${size}`, `Means of ${size}`]),
];
const BASELINES: Option[] = [25, 50, 100].map((points): Option => [`${points}`, `The first ${points} points`]);
const POINTS: Option[] = [100, 200, 500, 1000].map((points): Option => [`${points}`, `The latest ${points}`]);

function Signals({ chart }: { chart: Api["ControlChart"] }): VNode {
    const { unit } = quantityOf(chart.quantity);
    return (
        <Card title="Points that break a rule" hint="Latest first.">
            <LongTable
                rows={chart.items.filter((point) => point.rules.length).reverse()}
                atFirst={10}
                empty="No point breaks a rule."
                columns={[
                    ["Time", (point) => <Time at={point.at} />],
                    ["Value", (point) => figure(point.value, unit, 5), "number"],
                    [
                        "Panels",
                        (point) => (
                            <span class="row">
                                {point.serials.map((serial) => (
                                    <PanelLink key={serial} serial={serial} />
                                ))}
                            </span>
                        ),
                        "prose",
                    ],
                    ["Rules", (point) => point.rules.map(words).join("; "), "prose"],
                ]}
            />
        </Card>
    );
}

function Capability({ asked }: { asked: Filters }): VNode {
    return (
        <Loaded from={useGet("/v1/figures/capability", asked)}>
            {({ items: [of], histogram }) => {
                if (!of) return null;
                const { unit } = quantityOf(of.quantity);
                return (
                    <Columns>
                        <Card
                            title="Capability"
                            hint="Of every value in the time chosen. It holds only for a process that is in control."
                        >
                            <Headlines
                                of={[
                                    ["Cpk", fixedAtLeast(of.cpk, 2), of.cp !== null && `Cp ${fixedAtLeast(of.cp, 2)}`],
                                    ["Ppk", fixedAtLeast(of.ppk, 2), of.pp !== null && `Pp ${fixedAtLeast(of.pp, 2)}`],
                                    ["Values", fixed(of.n)],
                                ]}
                            />
                            <Notes tone="open" texts={of.reason ? [sentence(of.reason)] : []} />
                            <Facts
                                of={[
                                    ["Limits", range(of.lsl, of.usl, unit)],
                                    ["Mean", figure(of.mean, unit, 5)],
                                    ["Lowest", figure(of.min, unit, 5)],
                                    ["Highest", figure(of.max, unit, 5)],
                                    ["Sigma within", figure(of.sigma_within, unit)],
                                    ["Sigma overall", figure(of.sigma_overall, unit)],
                                ]}
                            />
                        </Card>
                        <Card title="Distribution">
                            {histogram.length > 0 && <Histogram bins={histogram} of={of} />}
                        </Card>
                    </Columns>
                );
            }}
        </Loaded>
    );
}

function Charts({ asked }: { asked: Filters }): VNode {
    const { baseline, points } = useFilters();
    const params = { ...asked, baseline, points };
    return (
        <Loaded from={useGet("/v1/figures/control-chart", params, 60)}>
            {(chart) => {
                const signals = chart.items.filter((point) => point.rules.length).length;
                const actions = (
                    <>
                        {chart.center !== null && (
                            <Status tone={signals ? "warning" : "good"}>
                                {signals ? count(signals, "signal") : "In control"}
                            </Status>
                        )}
                        <Download href={urlOf("/v1/figures/control-chart", { ...params, format: "csv" })}>CSV</Download>
                    </>
                );
                return (
                    <>
                        <Card
                            title={titleOf(chart.quantity)}
                            hint={`${count(chart.items.length, "point")}, with limits from ${fixed(chart.baseline_points)}.`}
                            actions={actions}
                        >
                            <Notes tone="open" texts={chart.reason ? [sentence(chart.reason)] : []} />
                            {chart.items.length > 0 && <ControlCharts chart={chart} />}
                        </Card>
                        <Capability asked={asked} />
                        <Signals chart={chart} />
                    </>
                );
            }}
        </Loaded>
    );
}

function Process({ model }: { model: string }): VNode {
    const filters = useFilters();
    const window = { ...useWindow(), model };
    const measured = useGet("/v1/figures/capability", window);
    const quantities = measured.data?.items.map((each) => each.quantity) ?? [];
    const quantity = filters.quantity ?? quantities.find((each) => each === "luminance_cd_m2") ?? quantities[0];
    return (
        <>
            <WindowFilters model={model}>
                <ChoiceFilter
                    name="quantity"
                    options={quantities.map((each): Option => [each, titleOf(each)])}
                    fallback={quantity ?? ""}
                />
                <ChoiceFilter name="subgroup_size" label="Points are" options={SUBGROUPS} fallback="1" />
                <ChoiceFilter name="points" label="Show" options={POINTS} fallback="200" />
                <ChoiceFilter name="baseline" label="Limits from" options={BASELINES} all="All points shown" />
            </WindowFilters>
            <Loaded from={measured}>
                {() =>
                    quantity ? (
                        <Charts asked={{ ...window, quantity, subgroup_size: filters.subgroup_size }} />
                    ) : (
                        <Empty>No station measured {model} in this time. Choose another model, or earlier dates.</Empty>
                    )
                }
            </Loaded>
        </>
    );
}

export function ProcessPage(): VNode {
    return (
        <Page title="Control charts" hint="Of each panel's first try. Without dates, the last 30 days.">
            <WithModel>{(model) => <Process model={model} />}</WithModel>
        </Page>
    );
}
