import type { VNode } from "preact";
import { ApiError, getPage, keepRefusal, send, urlOf } from "../../api/client";
import { useAll, useGet, useLoad } from "../../api/hooks";
import type { Api } from "../../api/types";
import { exact, figure, range } from "../../core/format";
import { link, useFilters } from "../../core/router";
import { quantityOf, sentence, words } from "../../core/words";
import { Action } from "../../forms/action";
import { asCodes, ChoiceFilter } from "../../ui/filters";
import { Card, Columns, Empty, Facts, Page, Stack } from "../../ui/layout";
import { ModelLink, PackageLink, Time } from "../../ui/links";
import { Failure, Loaded } from "../../ui/loaded";
import { LimitGauge } from "../../ui/meter";
import { Notes, Notice, Status, toneOf } from "../../ui/status";
import { Table } from "../../ui/table";
import { HoldAction } from "../line/holds";
import { EdidView } from "./edid-view";
import { Label } from "./label";
import { useModelHints } from "./panels";
import { Timeline } from "./timeline";

type Panel = Api["PanelWithHistory"];

const STRIP_TEMPLATE = "panel-strip";

function Identity({ panel }: { panel: Panel }): VNode {
    const packed = useGet("/v1/packing-list", { scan: panel.serial }).data?.items[0];
    return (
        <Card title="Identity">
            <Facts
                of={[
                    ["Model", <ModelLink id={panel.model} />],
                    [
                        "Control code",
                        <a href={link(["reliability"], { model: panel.model, control_code: panel.control_code })}>
                            {panel.control_code}
                        </a>,
                    ],
                    ["H/W revision", panel.hw_revision],
                    ["Week", panel.week],
                    ["Registered", <Time at={panel.registered_at} />],
                    ["Next step", panel.due_step && words(panel.due_step)],
                    ["Also scans as", panel.aliases.join(", ")],
                    ["Carton", packed && <PackageLink sscc={packed.carton} />],
                    ["Pallet", packed?.pallet && <PackageLink sscc={packed.pallet} />],
                    ["Shipment", packed?.shipment && `${packed.shipment} to ${packed.customer}`],
                ]}
            />
        </Card>
    );
}

/** Digits beyond the sixth are arithmetic's, unless they are what puts the value past its limit. */
function measuredOf({ value, verdict, quantity }: Api["Measurement"]): string {
    const { unit } = quantityOf(quantity);
    return verdict === "fail" ? exact(value, unit) : figure(value, unit, 6);
}

function Measurements({ serial }: { serial: string }): VNode {
    return (
        <Card title="Measurements" hint="Every try, against the limits of its time.">
            <Loaded from={useAll("/v1/steps", { serial })}>
                {(steps) => (
                    <Table
                        rows={steps.flatMap((step) =>
                            step.measurements.map((each, i) => ({ ...each, step: i === 0 && step })),
                        )}
                        empty="No station has measured this panel."
                        columns={[
                            [
                                "Step",
                                ({ step }) =>
                                    step
                                        ? `${words(step.step ?? "")}${(step.try ?? 1) > 1 ? `, try ${step.try}` : ""}`
                                        : "",
                            ],
                            ["Quantity", (each) => quantityOf(each.quantity).label],
                            ["Value", measuredOf, "number"],
                            ["Limits", (each) => range(each.min, each.max, quantityOf(each.quantity).unit), "number"],
                            ["Margin", (each) => <LimitGauge {...each} tone={toneOf(each.verdict)} />],
                            [
                                "Verdict",
                                (each) => (
                                    <>
                                        <Status of={each.verdict} />
                                        {each.note && <small>{sentence(each.note)}</small>}
                                    </>
                                ),
                                "prose",
                            ],
                        ]}
                    />
                )}
            </Loaded>
        </Card>
    );
}

function Components({ panel }: { panel: Panel }): VNode {
    return (
        <Card title="Components">
            <Facts of={panel.components.map((part) => [words(part.kind), part.name])} />
            <Table
                rows={panel.parts}
                empty="No lots are recorded. A station scans them at assembly."
                columns={[
                    ["Part", (part) => (part.removed_at ? <s>{words(part.kind)}</s> : words(part.kind))],
                    ["Lot", (part) => part.lot],
                    ["Serial", (part) => part.serial],
                    ["Fitted", (part) => <Time at={part.at} dateOnly />],
                    ["Removed", (part) => <Time at={part.removed_at} dateOnly />],
                ]}
            />
        </Card>
    );
}

async function loadChip(serial: string) {
    const [attempt] = (await getPage("/v1/edid/attempts", { serial, newest_first: true }, { limit: 1 })).items;
    const hex = attempt?.after ?? "";
    const edid =
        attempt?.result === "passed" &&
        (await send("post", "/v1/analyses/edid", {}, new Blob([hex])).catch(keepRefusal));
    return { attempt, hex, edid };
}

function Chip({ serial }: { serial: string }): VNode {
    return (
        <Card title="EDID" hint="As the chip read back at the last attempt.">
            <Loaded from={useLoad(serial, () => loadChip(serial))}>
                {({ attempt, hex, edid }) =>
                    attempt ? (
                        <>
                            <Notice tone={toneOf(attempt.result)}>
                                {sentence(attempt.summary)} <Time at={attempt.at} />, {attempt.station}
                            </Notice>
                            {edid &&
                                (edid instanceof ApiError ? <Failure error={edid} /> : <EdidView {...{ edid, hex }} />)}
                        </>
                    ) : (
                        <Empty>
                            Not programmed yet. A station does that with <code>panelproof-station edid program</code>.
                        </Empty>
                    )
                }
            </Loaded>
        </Card>
    );
}

function Labels({ panel }: { panel: Panel }): VNode {
    const { serial } = panel;
    const chosen = useFilters().template;
    const terms = useGet("/v1/models/{id}/shipping", { id: panel.model });
    const usual = terms.data?.label_template ?? STRIP_TEMPLATE;
    const template = chosen ?? (["finished", "packed", "shipped"].includes(panel.stage) ? usual : STRIP_TEMPLATE);
    return (
        <Card
            title="Label"
            actions={
                <ChoiceFilter
                    name="template"
                    options={asCodes([...new Set([usual, STRIP_TEMPLATE])])}
                    fallback={template}
                />
            }
        >
            <Loaded from={terms}>
                {() => (
                    <Label
                        scan={serial}
                        template={template}
                        urlAs={(format) => urlOf("/v1/panels/{serial}/label", { serial, template, format })}
                    />
                )}
            </Loaded>
        </Card>
    );
}

function PanelActions({ panel }: { panel: Panel }): VNode {
    const { serial, model, control_code, stage, due_step } = panel;
    const isOnTheLine = !["packed", "shipped", "scrapped"].includes(stage);
    return (
        <>
            <HoldAction initial={{ serials: [serial] }} />
            {isOnTheLine && due_step && (
                <Action
                    label="Waive a step"
                    verb="Waive"
                    method="post"
                    path="/v1/waivers"
                    params={{}}
                    initial={{ serial, step: due_step }}
                    without={["serial"]}
                    done="The step is waived."
                />
            )}
            {isOnTheLine && (
                <Action
                    label="Scrap"
                    title={`Scrap ${serial}`}
                    method="post"
                    path="/v1/scraps"
                    params={{}}
                    initial={{ serial }}
                    fields={["reason"]}
                    done="The panel is scrapped."
                />
            )}
            <Action
                label="Correct"
                title="Correct the model or control code"
                method="post"
                path="/v1/panels/{serial}/corrections"
                params={{ serial }}
                initial={{ model, control_code }}
                hints={useModelHints}
                done="The panel is corrected."
            />
        </>
    );
}

export function PanelPage({ id }: { id: string }): VNode {
    const query = useGet("/v1/panels/{serial}", { serial: id });
    const panel = query.data;
    const badge = panel && (
        <>
            <Status of={panel.stage} />
            {panel.state !== "registered" && <Status of={panel.state}>Lab: {words(panel.state).toLowerCase()}</Status>}
        </>
    );
    return (
        <Page title={panel?.serial ?? id} badge={badge} actions={panel && <PanelActions panel={panel} />}>
            <Loaded from={query}>
                {(panel) => (
                    <>
                        <Notes tone="warning" title="It cannot ship" texts={panel.cannot_ship_because.map(sentence)} />
                        <Columns>
                            <Card title="Timeline">
                                <Timeline of={panel.history} />
                            </Card>
                            <Stack>
                                <Identity panel={panel} />
                                <Components panel={panel} />
                                <Labels panel={panel} />
                            </Stack>
                        </Columns>
                        <Measurements serial={panel.serial} />
                        <Chip serial={panel.serial} />
                    </>
                )}
            </Loaded>
        </Page>
    );
}
