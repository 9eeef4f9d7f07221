// What can be recorded on a run in its present state.
import type { ComponentChildren, VNode } from "preact";
import type { Api } from "../../api/types";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import { asCodes, useEquipmentOptions } from "../../ui/filters";
import { criterionOf } from "./test-words";

type Run = Api["Run"];
type EventField = keyof Api["EventRequestInput"];

const PROGRESS_FIELDS: Record<Api["Test"]["kind"], EventField[]> = {
    steady: [],
    thermal_cycle: ["cycles"],
    power_cycle: ["cycles"],
    start: ["cycles"],
    vibration: ["axis", "minutes", "acceleration_g", "panel"],
    shock: ["side", "pulses", "acceleration_g", "panel"],
    esd: ["discharge", "kv", "performance_class", "panel"],
};

interface EventProps {
    run: Run;
    type: Api["RunEvent"]["type"];
    label: string;
    fields: EventField[];
    required?: EventField[];
    initial?: Partial<Api["EventRequestInput"]>;
    look?: "primary" | "small";
    children?: ComponentChildren;
}

function EventAction({ run, type, label, fields, required = [], initial, look, children }: EventProps): VNode {
    function useHints(): Hints {
        const panels = run.panels.filter((stay) => stay.outcome !== "failed" && stay.outcome !== "removed");
        const hints: Hints = {
            at: { help: "Blank for now." },
            panel: {
                options: asCodes(panels.map((stay) => stay.serial)),
                help: required.includes("panel") ? "" : "Blank for all.",
            },
            equipment: { options: useEquipmentOptions(), help: "Where the panels are." },
            side: { options: asCodes(["x+", "x-", "y+", "y-", "z+", "z-"]) },
            reason: { help: run.ended_at || required.includes("reason") ? "Why the record is corrected." : "" },
        };
        for (const name of required) hints[name] = { ...hints[name], required: true };
        return hints;
    }
    return (
        <Action
            {...{ label, look, fields, children }}
            title={`${label}: run ${run.id}`}
            verb="Record"
            method="post"
            path="/v1/runs/{id}/events"
            params={{ id: run.id }}
            initial={{ ...initial, type }}
            hints={useHints}
            done={`Recorded on run ${run.id}: ${type}.`}
        />
    );
}

function Preparation({ run, equipment }: { run: Run; equipment?: string }): VNode {
    const { id, priority, not_before, due, planned_hours } = run;
    const isLoaded = run.panels.length > 0;
    return (
        <>
            <Action
                label="Load panels"
                verb="Save"
                look={isLoaded ? undefined : "primary"}
                method="put"
                path="/v1/runs/{id}/panels"
                params={{ id }}
                initial={{ panels: run.panels.map((stay) => stay.serial) }}
                hints={{
                    panels: {
                        help: `Scan their serials; the test needs ${run.conditions.sample_size}. Register new ones first, under Panels.`,
                    },
                }}
                done="The panels are chosen."
            />
            {isLoaded && (
                <EventAction
                    run={run}
                    type="start"
                    label="Start"
                    look="primary"
                    fields={["equipment", "at", "note"]}
                    initial={{ equipment }}
                />
            )}
            <Action
                label="Dates"
                title="Dates and priority"
                verb="Save"
                method="put"
                path="/v1/runs/{id}/terms"
                params={{ id }}
                initial={{ priority, not_before, due, planned_hours }}
                done="The run's dates are changed."
            />
        </>
    );
}

function FailureAction({ run }: { run: Run }): VNode {
    const isLate = run.ended_at !== null;
    return (
        <EventAction
            run={run}
            type="failure"
            label="Failure"
            fields={["panel", "cause", "at", "moment_unknown", isLate ? "reason" : "note"]}
            required={["panel", "cause", "reason"]}
        >
            {isLate
                ? "The run has ended, so this is a correction, which takes an engineer."
                : "The panel leaves the run."}
        </EventAction>
    );
}

function InspectionAction({ run, look }: { run: Run; look?: "primary" }): VNode {
    return (
        <EventAction run={run} type="inspection" label="Inspection" look={look} fields={["panel", "at", "note"]}>
            The panels were seen working. Record any failure first.
        </EventAction>
    );
}

function UnderWay({ run }: { run: Run }): VNode {
    const progress = PROGRESS_FIELDS[run.conditions.kind];
    const unmet = run.progress.filter((criterion) => !criterion.met).map((criterion) => criterionOf(criterion).text);
    return (
        <>
            <InspectionAction run={run} />
            <EventAction
                run={run}
                type="readout"
                label="Readout"
                fields={["panel", "luminance_cd_m2", "at", "note"]}
                required={["panel", "luminance_cd_m2"]}
            />
            {progress.length > 0 && (
                <EventAction run={run} type="progress" label="Progress" fields={[...progress, "at", "note"]}>
                    Give the totals so far.{" "}
                    {run.conditions.kind === "thermal_cycle" &&
                        "Where the chamber is logged, its trace gives the count instead."}
                </EventAction>
            )}
            <FailureAction run={run} />
            <EventAction
                run={run}
                type="remove"
                label="Remove panel"
                fields={["panel", "at", "note"]}
                required={["panel"]}
            >
                For a panel that still works.
            </EventAction>
            {run.state === "paused" ? (
                <EventAction
                    run={run}
                    type="resume"
                    label="Resume"
                    look="primary"
                    fields={["equipment", "at", "note"]}
                />
            ) : (
                <EventAction run={run} type="pause" label="Pause" fields={["at", "note"]} />
            )}
            <EventAction
                run={run}
                type="finish"
                label="Finish"
                look={unmet.length ? undefined : "primary"}
                fields={["at", "note"]}
            >
                {unmet.length > 0 && `So far the run has ${unmet.join(", ")}. If it falls short, it is incomplete.`}
            </EventAction>
        </>
    );
}

/** `equipment` is where the plan in force puts the run. */
export function RunActions({ run, equipment }: { run: Run; equipment?: string }): VNode | null {
    if (run.result !== null)
        return run.started_at ? (
            <>
                <InspectionAction run={run} />
                <FailureAction run={run} />
            </>
        ) : null;
    return (
        <>
            {run.state === "planned" ? <Preparation {...{ run, equipment }} /> : <UnderWay run={run} />}
            <EventAction run={run} type="abort" label="Abort" fields={["at", "note"]}>
                The run ends without a pass. Its hours and failures still count.
            </EventAction>
        </>
    );
}

export function Corrections({ run, event }: { run: Run; event: Api["RunEvent"] }): VNode | null {
    const shared = { run, look: "small", initial: { event: event.id } } satisfies Partial<EventProps>;
    const asking = (...fields: EventField[]) => ({ fields, required: fields });
    if (event.voided || event.event !== undefined) return null;
    return (
        <>
            {event.type === "failure" && (
                <EventAction {...shared} type="reclassify" label="Change cause" {...asking("cause", "reason")} />
            )}
            <EventAction {...shared} type="retime" label="Change time" {...asking("new_at", "reason")} />
            <EventAction {...shared} type="void" label="Take back" {...asking("reason")}>
                The {event.type} stays on record, but no longer counts.
            </EventAction>
        </>
    );
}
