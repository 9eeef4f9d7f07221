import type { VNode } from "preact";
import { getAll } from "../../api/client";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { count, figure, fixed, hours } from "../../core/format";
import { link } from "../../core/router";
import { sentence, words } from "../../core/words";
import { Action } from "../../forms/action";
import { Card, Page } from "../../ui/layout";
import { Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Secret } from "../../ui/secret";
import { Status } from "../../ui/status";
import { ListTable, Table } from "../../ui/table";

const REFRESH_SECONDS = 30;
const STATION_FIELDS = ["name", "steps", "needs_operator"] as const;

function showToken({ id, token = "" }: Api["StationRecord"]): VNode {
    return <Secret of={`The token of ${id}`} value={token} />;
}

function StationActions({ station }: { station: Api["StationRecord"] }): VNode {
    const { id } = station;
    return (
        <>
            <Action
                label="Edit"
                title={`Edit ${id}`}
                verb="Save"
                look="small"
                method="put"
                path="/v1/stations/{id}"
                params={{ id }}
                initial={station}
                fields={[...STATION_FIELDS, "retired", "reason"]}
                done={`${id} is changed.`}
            />
            <Action
                label="New token"
                title={`New token for ${id}`}
                look="small"
                method="post"
                path="/v1/stations/{id}/token"
                params={{ id }}
                outcome={showToken}
                done={`${id} has a new token.`}
            >
                The station's present token stops working.
            </Action>
        </>
    );
}

function standingOf(station: Api["StationRecord"]): VNode {
    if (station.retired) return <Status of="retired" />;
    if (station.set_aside) return <Status tone="bad">{fixed(station.set_aside)} set aside</Status>;
    if (station.waiting) return <Status tone="warning">{fixed(station.waiting)} waiting</Status>;
    return <Status tone="plain">No backlog</Status>;
}

function awaitedBy({ stage, due_step }: Api["WipQueue"]): string {
    if (stage === "repair") return `Repair, after ${words(due_step ?? "a failure").toLowerCase()}`;
    return due_step ? words(due_step) : stage === "packed" ? "Shipment" : words(stage);
}

function Queues(): VNode {
    const queue = ({ model, stage, due_step, panels }: Api["WipQueue"]): VNode => (
        <a href={link(["panels"], { model, stage, due_step })}>{count(panels, "panel")}</a>
    );
    return (
        <Card title="Work in progress">
            <Loaded from={useGet("/v1/figures/wip", {}, REFRESH_SECONDS)}>
                {({ items }) => (
                    <Table
                        rows={items}
                        empty="No panel is on the line."
                        columns={[
                            ["Model", (each) => each.model],
                            ["Waiting for", awaitedBy],
                            ["Queue", queue, "number"],
                            ["On hold", (each) => fixed(each.held), "number"],
                            ["Longest wait", (each) => hours(each.oldest_wait_hours), "number"],
                        ]}
                    />
                )}
            </Loaded>
        </Card>
    );
}

function Backlog(): VNode {
    const actions = ({ id }: Api["BacklogEntry"]): VNode => (
        <>
            <Action
                label="Try again"
                title={`Try record ${id} again`}
                look="small"
                method="post"
                path="/v1/backlog/{id}/retry"
                params={{ id }}
                done="The record was tried again."
            />
            <Action
                label="Dismiss"
                title={`Dismiss record ${id}`}
                look="small"
                method="post"
                path="/v1/backlog/{id}/dismissal"
                params={{ id }}
                done="The record is dismissed."
            />
        </>
    );
    return (
        <Card title="Records set aside" hint="Made while a station was offline, and refused when they arrived.">
            <ListTable
                path="/v1/backlog"
                params={{ state: "set_aside", newest_first: true }}
                refreshSeconds={REFRESH_SECONDS}
                keyOf={(entry) => entry.id}
                empty="No record waits for an engineer."
                columns={[
                    ["Station", (entry) => entry.station],
                    ["Made", (entry) => <Time at={entry.at} />],
                    ["Panel", (entry) => entry.serial && <span class="code">{entry.serial}</span>],
                    ["Why", (entry) => sentence(entry.reason), "prose"],
                    ["Actions", actions, "actions"],
                ]}
            />
        </Card>
    );
}

function Operators(): VNode {
    const edit = (operator: Api["LineOperator"]): VNode => (
        <Action
            label="Edit"
            title={`Edit ${operator.badge}`}
            verb="Save"
            look="small"
            method="put"
            path="/v1/operators/{badge}"
            params={{ badge: operator.badge }}
            initial={operator}
            latest={async () => (await getAll("/v1/operators", {})).find(({ badge }) => badge === operator.badge)}
            without={["badge"]}
            done="The operator is changed."
        />
    );
    return (
        <Card
            title="Operators"
            actions={
                <Action
                    label="Add an operator"
                    verb="Add"
                    method="post"
                    path="/v1/operators"
                    params={{}}
                    without={["retired"]}
                    done="The operator is added."
                />
            }
        >
            <ListTable
                path="/v1/operators"
                params={{}}
                keyOf={(operator) => operator.badge}
                empty="No badge is known. An engineer adds operators here."
                columns={[
                    ["Badge", (operator) => operator.badge],
                    ["Name", (operator) => operator.name, "prose"],
                    ["State", (operator) => (operator.retired ? "Retired" : "Active")],
                    ["Actions", edit, "actions"],
                ]}
            />
        </Card>
    );
}

export function StationsPage(): VNode {
    const add = (
        <Action
            label="Add a station"
            verb="Add"
            look="primary"
            method="post"
            path="/v1/stations"
            params={{}}
            fields={["id", ...STATION_FIELDS]}
            outcome={showToken}
            done="The station is added."
        />
    );
    return (
        <Page title="Stations" actions={add}>
            <Card title="All stations">
                <ListTable
                    path="/v1/stations"
                    params={{}}
                    refreshSeconds={REFRESH_SECONDS}
                    keyOf={(station) => station.id}
                    empty="There is no station yet. An admin adds one, and gives its token to panelproof-station."
                    columns={[
                        ["Station", (station) => <strong>{station.id}</strong>],
                        ["Name", (station) => station.name, "prose"],
                        ["Steps", (station) => station.steps?.map(words).join(", ") || null, "prose"],
                        ["Last seen", (station) => <Time at={station.last_seen_at} />],
                        ["Clock is off by", (station) => figure(station.clock_offset_seconds, "s", 2), "number"],
                        ["Records", standingOf],
                        ["Actions", (station) => <StationActions station={station} />, "actions"],
                    ]}
                />
            </Card>
            <Queues />
            <Backlog />
            <Operators />
        </Page>
    );
}
