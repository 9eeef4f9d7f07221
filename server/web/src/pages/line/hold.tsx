import type { VNode } from "preact";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { count } from "../../core/format";
import { Action } from "../../forms/action";
import { Card, Facts, Page } from "../../ui/layout";
import { RunLink, Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { ListTable } from "../../ui/table";
import { PANEL_COLUMNS } from "../panels/panels";
import { HoldState, Reach, scopeOf } from "./holds";

function Decisions({ hold }: { hold: Api["HoldRecord"] }): VNode | null {
    const { id } = hold;
    if (hold.state === "active")
        return (
            <Action
                label="Release"
                title={`Release hold ${id}`}
                look="primary"
                method="post"
                path="/v1/holds/{id}/release"
                params={{ id }}
                hints={{ serials: { help: "Blank for the whole hold." } }}
                done="Released."
            />
        );
    if (hold.state !== "proposed") return null;
    return (
        <>
            <Action
                label="Dismiss"
                title={`Dismiss hold ${id}`}
                method="post"
                path="/v1/holds/{id}/dismissal"
                params={{ id }}
                done="The proposal is dismissed."
            />
            <Action
                label="Confirm"
                title={`Confirm hold ${id}`}
                look="primary"
                method="post"
                path="/v1/holds/{id}/confirmation"
                params={{ id }}
                done="The hold is in force."
            >
                It will hold {count(hold.panels, "panel")}.
            </Action>
        </>
    );
}

function byWhom(at: string | null, by: string | null): VNode | null {
    return at ? (
        <>
            <Time at={at} /> by {by}
        </>
    ) : null;
}

export function HoldPage({ id }: { id: string }): VNode {
    const query = useGet("/v1/holds/{id}", { id });
    const hold = query.data;
    return (
        <Page
            title={`Hold ${id}`}
            badge={hold && <HoldState of={hold} />}
            hint={hold?.reason}
            actions={hold && <Decisions hold={hold} />}
        >
            <Loaded from={query}>
                {(hold) => (
                    <>
                        <Card title="Reach">
                            <Reach of={hold} />
                            <Facts
                                of={[
                                    ["Of", scopeOf(hold)],
                                    ["From", hold.from && <Time at={hold.from} />],
                                    ["Until", hold.until && <Time at={hold.until} />],
                                    ["After a failure in", hold.run && <RunLink id={hold.run} />],
                                    ["Placed", byWhom(hold.placed_at, hold.placed_by)],
                                    ["Closed", byWhom(hold.closed_at, hold.closed_by)],
                                    ["Closed because", hold.closing_reason],
                                ]}
                            />
                        </Card>
                        <Card title="Panels">
                            <ListTable
                                path="/v1/holds/{id}/panels"
                                params={{ id }}
                                empty="It covers no panel."
                                columns={PANEL_COLUMNS}
                            />
                        </Card>
                    </>
                )}
            </Loaded>
        </Page>
    );
}
