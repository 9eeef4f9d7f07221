import type { VNode } from "preact";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { hasReadings, TraceCharts } from "../../charts/trace";
import { HOUR_MS } from "../../core/clock";
import { atLeast, exact, hours, joined } from "../../core/format";
import { link } from "../../core/router";
import { hasRole, useSession } from "../../core/session";
import { sentence, titleOf, words } from "../../core/words";
import { Card, Columns, Empty, Facts, Page } from "../../ui/layout";
import { EquipmentLink, ModelLink, PanelLink, Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Meter } from "../../ui/meter";
import { Notes, Status } from "../../ui/status";
import { type Column, LongTable, Table } from "../../ui/table";
import { Corrections, RunActions } from "./run-actions";
import { conditionsOf, criterionOf } from "./test-words";

const REFRESH_SECONDS = 60;

export function Criteria({ of, bare }: { of: Api["Criterion"][]; bare?: boolean }): VNode {
    const meter: Column<Api["Criterion"]> = [
        "Progress",
        (each) => <Meter ratio={each.achieved / each.required} tone={each.met ? "good" : "busy"} />,
    ];
    return (
        <Table
            rows={of}
            columns={[
                ["Rule", (each) => criterionOf(each).label],
                ["Required", (each) => criterionOf(each).required, "number"],
                ["Achieved", (each) => criterionOf(each).achieved, "number"],
                ...(bare ? [] : [meter]),
                ["Met", (each) => <Status of={each.met ? "met" : "not_met"} />],
            ]}
        />
    );
}

/** Excursions and gaps, in the order of time. */
export function Lapses({ trace }: { trace: Api["RunChart"] }): VNode {
    const rows = [
        ...trace.excursions.map((span) => ({ ...span, kind: "Excursion" })),
        ...trace.gaps.map((span) => ({ ...span, kind: "No readings" })),
    ].sort((a, b) => Date.parse(a.from) - Date.parse(b.from));
    return (
        <LongTable
            rows={rows}
            columns={[
                ["Not counted", ({ kind }) => <Status tone="warning">{kind}</Status>],
                ["From", (span) => <Time at={span.from} />],
                ["Until", (span) => <Time at={span.until} />],
                ["Length", (span) => hours((Date.parse(span.until) - Date.parse(span.from)) / HOUR_MS), "number"],
            ]}
        />
    );
}

function Trace({ id }: { id: number }): VNode {
    return (
        <Card title="Trace" hint="Only the time inside the band counts.">
            <Loaded from={useGet("/v1/runs/{id}/readings", { id, points: 600 }, REFRESH_SECONDS)}>
                {(trace) => (
                    <>
                        {hasReadings(trace) ? (
                            <TraceCharts trace={trace} />
                        ) : (
                            <Empty>
                                No readings yet. Poll the chamber with <code>panelproof-station chamber</code>, or have
                                an engineer import a logger's file under Reliability.
                            </Empty>
                        )}
                        <Lapses trace={trace} />
                    </>
                )}
            </Loaded>
        </Card>
    );
}

function Details({ run, booking }: { run: Api["Run"]; booking?: Api["Booking"] }): VNode {
    const equipment = run.places.at(-1)?.equipment ?? booking?.equipment;
    const time = (at: string | null | undefined): VNode | null => (at ? <Time at={at} /> : null);
    return (
        <Card title="Conditions" hint={conditionsOf(run.conditions)}>
            <Facts
                of={[
                    ["Model", <ModelLink id={run.model} />],
                    ["Control code", run.control_code],
                    ["Equipment", equipment && <EquipmentLink id={equipment} />],
                    ["Planned start", !run.started_at && time(booking?.start)],
                    ["Started", time(run.started_at)],
                    ["Expected end", time(run.expected_end)],
                    ["Ended", time(run.ended_at)],
                    ["Due", time(run.due)],
                    ["Schedule", booking && <Status of={booking.status} />],
                    ["Out of tolerance", run.out_of_tolerance_hours > 0 && hours(run.out_of_tolerance_hours)],
                    ["Without readings", run.gap_hours > 0 && hours(run.gap_hours)],
                    [
                        "Request",
                        run.request && (
                            <a href={link(["lab", "runs"], { request: run.request })}>Request {run.request}</a>
                        ),
                    ],
                    ["Note", run.note],
                ]}
            />
        </Card>
    );
}

export function failureOf({ failure }: Api["Stay"]): string {
    return failure ? words(failure.effective_cause ?? failure.cause ?? "") : "";
}

function Panels({ run }: { run: Api["Run"] }): VNode {
    return (
        <Card
            title="Panels"
            hint={`The test needs ${run.conditions.sample_size}. In an open run, a panel's hours stop at the last inspection.`}
        >
            <LongTable
                rows={run.panels}
                empty="No panels are loaded yet. Load them to start the run."
                columns={[
                    ["Serial", (stay) => <PanelLink serial={stay.serial} />],
                    ["Control code", (stay) => stay.control_code],
                    ["Running", (stay) => atLeast(stay.running_hours, "h", 1), "number"],
                    ["Powered", (stay) => atLeast(stay.powered_hours, "h", 1), "number"],
                    ["Left", (stay) => <Time at={stay.left_at} />],
                    ["Failure", (stay) => failureOf(stay) || null],
                    ["State", (stay) => <Status of={stay.outcome === "survived" ? stay.result : stay.outcome} />],
                ]}
            />
        </Card>
    );
}

function eventWords(event: Api["RunEvent"]): string {
    const cause = event.effective_cause ?? event.cause;
    return joined([
        event.effective_equipment ?? event.equipment,
        cause && words(cause),
        event.moment_unknown && "moment unknown",
        event.luminance_cd_m2 !== undefined && exact(event.luminance_cd_m2, "cd/m²"),
        ...Object.entries(event.progress ?? {}).map(([name, value]) => `${titleOf(name)}: ${value}`),
        event.event !== undefined && `of event ${event.event}`,
        event.reason,
        event.note,
    ]);
}

function Events({ run }: { run: Api["Run"] }): VNode {
    const corrections: Column<Api["RunEvent"]> = [
        "Corrections",
        (event) => <Corrections {...{ run, event }} />,
        "actions",
    ];
    return (
        <Card title="Events" hint="Latest first.">
            <LongTable
                rows={[...run.events].reverse()}
                keyOf={(event) => event.id}
                empty="Nothing has been recorded yet."
                columns={[
                    ["Number", (event) => event.id],
                    ["Time", (event) => <Time at={event.effective_at} />],
                    [
                        "Event",
                        ({ type, voided }) =>
                            voided ? (
                                <>
                                    <s>{words(type)}</s> taken back
                                </>
                            ) : (
                                words(type)
                            ),
                    ],
                    ["Panel", (event) => event.panel && <PanelLink serial={event.panel} />],
                    ["Details", (event) => eventWords(event) || null, "prose"],
                    ["By", (event) => event.recorded_by],
                    ...(hasRole(useSession(), "engineer") ? [corrections] : []),
                ]}
            />
        </Card>
    );
}

export function RunPage({ id }: { id: string }): VNode {
    const query = useGet("/v1/runs/{id}", { id }, REFRESH_SECONDS);
    const schedule = useGet("/v1/schedule", {});
    const run = query.data;
    const booking = schedule.data?.bookings.find((each) => each.run === run?.id);
    return (
        <Page
            title={joined([`Run ${id}`, run && (run.conditions.name ?? words(run.test))], ": ")}
            badge={run && <Status of={run.result ?? run.state} />}
            actions={
                run &&
                (schedule.data || schedule.error) && (
                    <RunActions run={run} equipment={booking?.equipment ?? undefined} />
                )
            }
        >
            <Loaded from={query}>
                {(run) => (
                    <>
                        <Notes tone="warning" title="What is missing" texts={run.shortfalls.map(sentence)} />
                        <Notes
                            tone="warning"
                            texts={[
                                ...run.warnings,
                                ...(booking?.reason ? [`${words(booking.status)}: ${booking.reason}`] : []),
                            ].map(sentence)}
                        />
                        <Columns>
                            <Details {...{ run, booking }} />
                            <Card title="Progress">
                                <Criteria of={run.progress} />
                            </Card>
                        </Columns>
                        {run.started_at && (run.conditions.temperature_c ?? run.conditions.low_c) !== undefined && (
                            <Trace id={run.id} />
                        )}
                        <Panels run={run} />
                        <Events run={run} />
                    </>
                )}
            </Loaded>
        </Page>
    );
}
