import type { VNode } from "preact";
import type { Api } from "../../api/types";
import { joined } from "../../core/format";
import { useFilters } from "../../core/router";
import { words } from "../../core/words";
import { Action } from "../../forms/action";
import { asWords, ChoiceFilter, FilterBar, type Option } from "../../ui/filters";
import { Card, Page } from "../../ui/layout";
import { EquipmentLink, Message, RunLink, Time } from "../../ui/links";
import { Status, type Tone } from "../../ui/status";
import { ListTable } from "../../ui/table";

const TONES: Record<Api["Alert"]["kind"], Tone> = {
    excursion: "warning",
    silent_chamber: "warning",
    failure: "bad",
    run_finished: "plain",
    calibration_due: "warning",
};

const SHOWN: Option[] = [
    ["new", "Not acknowledged"],
    ["lasting", "Not ended"],
    ["all", "All"],
];

export function AlertKind({ of }: { of: Api["Alert"] }): VNode {
    return <Status tone={TONES[of.kind]}>{words(of.kind)}</Status>;
}

function Acknowledgement({ alert }: { alert: Api["Alert"] }): VNode {
    if (alert.acknowledged_at) return <span class="muted">{joined([alert.acknowledged_by, alert.note], ": ")}</span>;
    return (
        <Action
            label="Acknowledge"
            title={`Acknowledge alert ${alert.id}`}
            look="small"
            method="post"
            path="/v1/alerts/{id}/acknowledgement"
            params={{ id: alert.id }}
            done="The alert is acknowledged."
        >
            <Message text={alert.summary} />
        </Action>
    );
}

export function AlertsPage(): VNode {
    const { kind, show = "new" } = useFilters();
    const filters = (
        <FilterBar>
            <ChoiceFilter name="show" options={SHOWN} fallback="new" />
            <ChoiceFilter name="kind" options={asWords(Object.keys(TONES))} />
        </FilterBar>
    );
    return (
        <Page title="Alerts">
            <Card title="Last raised first" actions={filters}>
                <ListTable
                    path="/v1/alerts"
                    params={{ kind, unacknowledged: show === "new", lasting: show === "lasting", newest_first: true }}
                    refreshSeconds={30}
                    keyOf={(alert) => alert.id}
                    empty="No alert fits. Excursions, silent chambers, failures, ended runs and due calibrations show here."
                    columns={[
                        ["Kind", (alert) => <AlertKind of={alert} />],
                        ["Began", (alert) => <Time at={alert.at} />],
                        ["Ended", (alert) => (alert.cleared_at ? <Time at={alert.cleared_at} /> : "Not yet")],
                        ["What", (alert) => <Message text={alert.summary} />, "prose"],
                        [
                            "See",
                            ({ run, equipment }) =>
                                run ? <RunLink id={run} /> : equipment && <EquipmentLink id={equipment} />,
                        ],
                        ["Acknowledged", (alert) => <Acknowledgement alert={alert} />, "prose"],
                    ]}
                />
            </Card>
        </Page>
    );
}
