import type { VNode } from "preact";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { count, fixed, hours } from "../../core/format";
import { go, link } from "../../core/router";
import { words } from "../../core/words";
import { Action } from "../../forms/action";
import { Card, Headlines, Page } from "../../ui/layout";
import { RunLink, Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Status } from "../../ui/status";
import { LongTable } from "../../ui/table";
import { BookingTable, Timetable } from "./bookings";

const MEANINGS: Record<Api["LabPlan"]["state"], string> = {
    proposed: "A preview. The schedule stays as it is until this plan is committed.",
    what_if: "It supposes changes, and so cannot be committed.",
    in_force: "This is the plan as it was committed. The schedule has what happened since.",
    superseded: "A later plan has replaced it.",
};

function Moves({ moves }: { moves: Api["Move"][] }): VNode {
    return (
        <Card title="Moves" hint="Against the plan that was in force.">
            <LongTable
                rows={moves}
                empty="No announced start moves."
                columns={[
                    ["Run", (move) => <RunLink id={move.run} />],
                    ["Test", (move) => words(move.test)],
                    ["Was in", (move) => move.from_equipment],
                    ["Was to start", (move) => <Time at={move.from_start} />],
                    ["Goes to", (move) => move.to_equipment ?? "Nowhere"],
                    ["Starts", (move) => <Time at={move.to_start} />],
                ]}
            />
        </Card>
    );
}

export function PlanPage({ id }: { id: string }): VNode {
    const query = useGet("/v1/plans/{id}", { id });
    const plan = query.data;
    const commit = plan?.state === "proposed" && (
        <Action
            label="Commit"
            title={`Commit plan ${id}`}
            look="primary"
            method="post"
            path="/v1/plans/{id}/commit"
            params={{ id }}
            done={`Plan ${id} is in force.`}
            onDone={() => go(link(["lab"]))}
        >
            It becomes the lab's schedule, and moves {count(plan.moves.length, "announced start")}.
        </Action>
    );
    return (
        <Page
            title={`Plan ${id}`}
            badge={plan && <Status of={plan.state} />}
            hint={plan && MEANINGS[plan.state]}
            actions={commit}
        >
            <Loaded from={query}>
                {({ runs, late_runs, late_hours, unplaceable_runs, moves, bookings }) => (
                    <>
                        <div class="tiles">
                            <Headlines
                                of={[
                                    ["Runs", fixed(runs)],
                                    ["Late runs", fixed(late_runs), `${hours(late_hours)} in all`],
                                    ["Unplaceable runs", fixed(unplaceable_runs)],
                                    ["Moved runs", fixed(moves.length)],
                                ]}
                            />
                        </div>
                        <Timetable bookings={bookings} />
                        <Moves moves={moves} />
                        <BookingTable bookings={bookings} />
                    </>
                )}
            </Loaded>
        </Page>
    );
}
