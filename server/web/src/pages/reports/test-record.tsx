// One test in the report: what was required, and what each run achieved, where, and with which panels.
import type { VNode } from "preact";
import type { Api } from "../../api/types";
import { hasReadings, TraceCharts } from "../../charts/trace";
import { useClock } from "../../core/clock";
import { count, joined, NONE, range } from "../../core/format";
import { sentence, words } from "../../core/words";
import { Time } from "../../ui/links";
import { Notes, Notice, Status } from "../../ui/status";
import { Table } from "../../ui/table";
import { Criteria, Lapses } from "../lab/run";
import { conditionsOf } from "../lab/test-words";

export function nameOf({ required, is_dropped }: Api["ReportTest"]): string {
    return joined([required.name ?? words(required.test), is_dropped && "no longer in the plan"]);
}

function Equipment({ of }: { of: Api["EquipmentUse"][] }): VNode {
    const clock = useClock();
    const calibration = (use: Api["EquipmentUse"]): VNode => (
        <>
            {!use.calibrated && <Status of="uncalibrated">Not for the whole time</Status>}
            {use.calibrations.map(({ certificate, until }) => (
                <div key={until}>{joined([certificate, `until ${clock.date(until)}`])}</div>
            ))}
        </>
    );
    const measured = (use: Api["EquipmentUse"]): string => {
        const ranges = [
            range(use.min_temperature_c, use.max_temperature_c, "°C"),
            range(use.min_humidity_pct, use.max_humidity_pct, "% RH"),
        ];
        return use.readings
            ? `${joined(ranges.filter((each) => each !== NONE))} in ${count(use.readings, "reading")}`
            : "No readings";
    };
    return (
        <Table
            rows={of}
            columns={[
                ["Equipment", (use) => joined([use.equipment, use.name]), "prose"],
                ["Calibration", calibration, "prose"],
                ["Measured", measured, "prose"],
            ]}
        />
    );
}

function Corrections({ of: events }: { of: Api["RunEvent"][] }): VNode {
    const subjectOf = ({ event }: Api["RunEvent"]): string => {
        const corrected = events.find(({ id }) => id === event);
        return joined([words(corrected?.type ?? ""), corrected?.panel], " of ");
    };
    return (
        <Table
            rows={events.filter(({ event, voided }) => event !== undefined && !voided)}
            columns={[
                ["Corrected", subjectOf, "prose"],
                ["How", ({ type }) => (type === "void" ? "Taken back" : words(type))],
                ["By", (event) => event.recorded_by],
                ["Reason", (event) => event.reason, "prose"],
            ]}
        />
    );
}

function Serials({ of }: { of: Api["Stay"][] }): VNode {
    const outcomeOf = (stay: Api["Stay"]): string => (stay.outcome === "survived" && stay.result) || stay.outcome;
    return (
        <>
            {[...new Set(of.map(outcomeOf))].map((outcome) => {
                const serials = of.filter((stay) => outcomeOf(stay) === outcome).map((stay) => stay.serial);
                return (
                    <p key={outcome} class="serials">
                        <strong>
                            {words(outcome)}, {count(serials.length, "panel")}:
                        </strong>{" "}
                        <span class="code">{serials.join(", ")}</span>
                    </p>
                );
            })}
        </>
    );
}

function RunRecord({ run, test }: { run: Api["ReportRun"]; test: Api["ReportTest"] }): VNode {
    const own = test.standing.runs.find((each) => each.run === run.id);
    const leftOut = own?.left_out;
    const failedByOthers = run.result === "failed" && own?.failed_panels === 0;
    const conditions = conditionsOf(run.conditions);
    return (
        <div class="run-record">
            <h4>
                Run {run.id}
                {run.started_at && (
                    <span class="muted">
                        <Time at={run.started_at} /> to {run.ended_at ? <Time at={run.ended_at} /> : "date"}
                    </span>
                )}
                {!failedByOthers && <Status of={run.result ?? run.state} />}
            </h4>
            {failedByOthers && (
                <Notice tone="warning">
                    Panels of another control code or model failed in this run. None of this report's did.
                </Notice>
            )}
            {conditions !== conditionsOf(test.required) && (
                <p>
                    Run under revision {run.plan_revision} of the plan: {conditions}.
                </p>
            )}
            <Notes
                tone="warning"
                texts={[
                    ...new Set([
                        ...(leftOut ? [leftOut] : []),
                        ...(failedByOthers ? [] : run.shortfalls),
                        ...run.warnings,
                        ...run.reservations,
                    ]),
                ].map(sentence)}
            />
            {run.started_at && <Criteria of={run.progress} bare />}
            <Equipment of={run.equipment} />
            {hasReadings(run.trace) && <TraceCharts trace={run.trace} height={150} />}
            <Lapses trace={run.trace} />
            <Table
                rows={run.failures}
                columns={[
                    ["Failed panel", (failure) => <span class="code">{failure.panel}</span>],
                    ["Cause", (failure) => words(failure.effective_cause ?? failure.cause ?? "unknown")],
                    ["Found", (failure) => <Time at={failure.effective_at} />],
                    ["Note", (failure) => failure.note, "prose"],
                ]}
            />
            <Corrections of={run.events} />
            <Serials of={run.panels} />
        </div>
    );
}

export function TestRecord({ test }: { test: Api["ReportTest"] }): VNode {
    const { required, standing } = test;
    return (
        <section>
            <h3>
                {nameOf(test)} <Status of={standing.status} />
            </h3>
            <p class="lead">
                <strong>Required:</strong> {count(standing.sample_size, "panel")}; {conditionsOf(required)}.{" "}
                {standing.missing && sentence(standing.missing)}
            </p>
            {test.runs.map((run) => (
                <RunRecord key={run.id} {...{ run, test }} />
            ))}
        </section>
    );
}
