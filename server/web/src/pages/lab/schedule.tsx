import type { VNode } from "preact";
import { urlOf } from "../../api/client";
import { useGet } from "../../api/hooks";
import { go, link } from "../../core/router";
import { sentence } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import { Page } from "../../ui/layout";
import { Download } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Notes } from "../../ui/status";
import { BookingTable, Timetable } from "./bookings";
import { RequestAction } from "./requests";

const PLAN_HINTS: Hints = {
    seconds: { label: "Search time (s)" },
    what_if: { label: "Suppose changes, without committing" },
};

export function ProposeAction({ look }: { look?: "primary" }): VNode {
    return (
        <Action
            label="Propose a plan"
            verb="Preview"
            look={look}
            method="post"
            path="/v1/plans"
            params={{}}
            fields={["seconds", "what_if"]}
            hints={PLAN_HINTS}
            progress="Searching for the best plan"
            done="The plan is ready to look at."
            onDone={(plan) => go(link(["lab", "plans", plan.id]))}
        >
            The planner places every open run. Nothing changes until you commit its plan.
        </Action>
    );
}

export function SchedulePage(): VNode {
    const schedule = useGet("/v1/schedule", {}, 60);
    const plan = schedule.data?.plan;
    const actions = (
        <>
            <Download href={urlOf("/v1/schedule.csv", {})}>CSV</Download>
            <Download href={urlOf("/v1/schedule.ics", {})}>Calendar</Download>
            <RequestAction />
            <ProposeAction look="primary" />
        </>
    );
    return (
        <Page
            title="Schedule"
            hint={schedule.data && (plan ? `Plan ${plan} is in force.` : "No plan is in force yet.")}
            actions={actions}
        >
            <Loaded from={schedule}>
                {({ bookings, replan_because }) => (
                    <>
                        <Notes tone="warning" title="A new plan is needed" texts={replan_because.map(sentence)} />
                        <Timetable bookings={bookings} />
                        <BookingTable bookings={bookings} />
                    </>
                )}
            </Loaded>
        </Page>
    );
}
