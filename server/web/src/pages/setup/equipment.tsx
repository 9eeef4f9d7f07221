import type { VNode } from "preact";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { exact, figure, fixed, joined, NONE, range } from "../../core/format";
import { go, link } from "../../core/router";
import { words } from "../../core/words";
import { Action } from "../../forms/action";
import { Card, Columns, Facts, Page } from "../../ui/layout";
import { EquipmentLink, RunLink, Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Status } from "../../ui/status";
import { ListTable, Table } from "../../ui/table";

type Equipment = Api["EquipmentRecord"];

function envelopeOf({ envelope: of = {} }: Equipment): string {
    const ranges = [
        range(of.min_c, of.max_c, "°C"),
        range(of.min_humidity_pct, of.max_humidity_pct, "% RH"),
        range(null, of.max_g, "g"),
        range(of.min_frequency_hz, of.max_frequency_hz, "Hz"),
        range(null, of.max_contact_kv, "kV contact"),
        range(null, of.max_air_kv, "kV air"),
    ];
    return joined([...ranges.filter((each) => each !== NONE), of.powers_panels && "powers panels"]);
}

export function EquipmentListPage(): VNode {
    const add = (
        <Action
            label="Add equipment"
            verb="Add"
            look="primary"
            wide
            method="post"
            path="/v1/equipment"
            params={{}}
            without={["retired", "reason"]}
            done="The equipment is added."
            onDone={({ id }) => go(link(["setup", "equipment", id]))}
        />
    );
    return (
        <Page title="Equipment" actions={add}>
            <Card title="The lab">
                <ListTable
                    path="/v1/equipment"
                    params={{}}
                    refreshSeconds={60}
                    empty="The lab has no equipment yet. An engineer adds each chamber, rack and bench here."
                    columns={[
                        ["Equipment", (each) => <EquipmentLink id={each.id} />],
                        ["Kind", (each) => words(each.kind)],
                        ["Can do", (each) => envelopeOf(each) || null, "prose"],
                        ["Slots in use", (each) => `${fixed(each.status.panels)} of ${fixed(each.slots)}`, "number"],
                        ["Calibrated until", (each) => <Time at={each.status.calibrated_until} dateOnly />],
                        ["State", (each) => <Status of={each.status.state} />],
                    ]}
                />
            </Card>
        </Page>
    );
}

function Changes({ equipment }: { equipment: Equipment }): VNode {
    const { id } = equipment;
    return (
        <>
            {equipment.status.state === "broken" ? (
                <Action
                    label="Repaired"
                    title={`${id} is repaired`}
                    verb="Record"
                    method="post"
                    path="/v1/equipment/{id}/repair"
                    params={{ id }}
                    done="The repair is recorded."
                />
            ) : (
                <Action
                    label="Breakdown"
                    title={`${id} has broken down`}
                    verb="Record"
                    method="post"
                    path="/v1/equipment/{id}/breakdown"
                    params={{ id }}
                    done="The breakdown is recorded."
                />
            )}
            <Action
                label="Edit"
                title={`Edit ${id}`}
                verb="Save"
                look="primary"
                wide
                method="put"
                path="/v1/equipment/{id}"
                params={{ id }}
                initial={equipment}
                without={["id"]}
                done={`${id} is changed.`}
            />
        </>
    );
}

function Details({ of }: { of: Equipment }): VNode {
    const { status } = of;
    const reading = joined(
        [figure(status.temperature_c, "°C"), figure(status.humidity_pct, "% RH")].filter((each) => each !== NONE),
    );
    return (
        <Card title="Details">
            <Facts
                of={[
                    ["Kind", words(of.kind)],
                    ["Can do", envelopeOf(of)],
                    ["Slots in use", `${fixed(status.panels)} of ${fixed(of.slots)}`],
                    ["Changeover", exact(of.changeover_minutes, "min")],
                    ["Ramp", exact(of.ramp_c_per_minute, "°C/min")],
                    ["Set to", status.condition],
                    [
                        "Last reading",
                        status.last_reading_at && (
                            <>
                                {reading} at <Time at={status.last_reading_at} />
                            </>
                        ),
                    ],
                    [
                        "Runs",
                        status.runs.length > 0 && (
                            <span class="row">
                                {status.runs.map((run) => (
                                    <RunLink key={run} id={run} />
                                ))}
                            </span>
                        ),
                    ],
                ]}
            />
        </Card>
    );
}

export function EquipmentPage({ id }: { id: string }): VNode {
    const query = useGet("/v1/equipment/{id}", { id }, 60);
    const found = query.data;
    return (
        <Page
            title={id}
            badge={found && <Status of={found.status.state} />}
            hint={found?.name}
            actions={found && <Changes equipment={found} />}
        >
            <Loaded from={query}>
                {(equipment) => (
                    <>
                        <Details of={equipment} />
                        <Columns>
                            <Card title="Calibrations">
                                <Table
                                    rows={equipment.calibrations ?? []}
                                    empty="None is on record. Edit the equipment to add one."
                                    columns={[
                                        ["Certificate", (each) => each.certificate, "prose"],
                                        ["From", (each) => <Time at={each.from} dateOnly />],
                                        ["Until", (each) => <Time at={each.until} dateOnly />],
                                    ]}
                                />
                            </Card>
                            <Card title="Maintenance">
                                <Table
                                    rows={equipment.maintenance ?? []}
                                    empty="None is planned. Edit the equipment to plan some."
                                    columns={[
                                        [
                                            "Reason",
                                            (each) =>
                                                joined([each.breakdown && "Breakdown", each.reason], ": ") || null,
                                            "prose",
                                        ],
                                        ["From", (each) => <Time at={each.from} />],
                                        ["Until", (each) => <Time at={each.until} />],
                                    ]}
                                />
                            </Card>
                        </Columns>
                    </>
                )}
            </Loaded>
        </Page>
    );
}
