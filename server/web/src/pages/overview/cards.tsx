import type { VNode } from "preact";
import { ApiError } from "../../api/client";
import type { Api } from "../../api/types";
import { atLeast, count, exact, fixed, hours, yieldPercent } from "../../core/format";
import { link } from "../../core/router";
import { sentence, words } from "../../core/words";
import { Card, Empty, Headlines } from "../../ui/layout";
import { Message, RunLink, Time } from "../../ui/links";
import { Meter } from "../../ui/meter";
import { Status, toneOf } from "../../ui/status";
import { Table } from "../../ui/table";
import { AlertKind } from "../lab/alerts";
import { progressOf } from "../lab/test-words";
import { HoldState, scopeOf } from "../line/holds";
import { lateBooking, MOST_ROWS, type Overview, type Standing } from "./load";

/** Of a claim's bar, which so has room for a bound beyond the claim. */
const CLAIM_MARK = 0.625;

function Claim({ of }: { of: Api["ClaimStanding"] | null }): VNode {
    if (!of) return <span class="muted">No claim</span>;
    const bound = of.lower_bound_hours;
    return (
        <div class="claim">
            <span>
                <strong>{bound ? `≥ ${atLeast(bound, "h")}` : "No bound yet"}</strong>{" "}
                <span class="muted small">of {exact(of.claim_hours, "h")}</span>
            </span>
            <Meter ratio={((bound ?? 0) / of.claim_hours) * CLAIM_MARK} mark={CLAIM_MARK} tone={toneOf(of.verdict)} />
            <Status of={of.verdict} />
        </div>
    );
}

export function Claims({ standings }: { standings: Standing[] }): VNode {
    const known =
        (cell: (qualification: Api["Qualification"]) => VNode) =>
        ({ qualification }: Standing): VNode | null =>
            qualification instanceof ApiError ? null : cell(qualification);
    const tests = ({ qualification: of }: Standing): VNode =>
        of instanceof ApiError ? (
            <span class="muted">{sentence(of.message)}</span>
        ) : (
            <span class="row">
                <Status of={of.status} />
                {of.dropped_tests.length > 0 && <Status tone="warning">A failed test left the plan</Status>}
                <span class="muted small">
                    {of.tests.filter((test) => test.status === "passed").length} of {count(of.tests.length, "test")}{" "}
                    passed
                </span>
            </span>
        );
    return (
        <Card title="Claims" hint="Each lower bound against its datasheet's claim, which the tick marks.">
            <Table
                rows={standings}
                columns={[
                    [
                        "Model",
                        ({ model }) => (
                            <a class="strong" href={link(["reliability"], { model: model.id })}>
                                {model.id}
                            </a>
                        ),
                    ],
                    ["MTBF", known((of) => <Claim of={of.mtbf} />)],
                    ["Lamp life", known((of) => <Claim of={of.lamp_life} />)],
                    ["Qualification", tests],
                ]}
            />
        </Card>
    );
}

export function Runs({ runs, bookings, openRunCount }: Overview): VNode {
    const state = (run: Api["Run"]): VNode => {
        const late = run.state === "running" && lateBooking(bookings, run.id);
        return late ? <Status of="late">{hours(late.late_hours)} late</Status> : <Status of={run.state} />;
    };
    return (
        <Card title="Runs in progress" actions={<a href={link(["lab"])}>Schedule</a>} hint={more(openRunCount)}>
            <Table
                rows={runs}
                empty={
                    <>
                        Nothing is running. <a href={link(["lab", "requests"])}>Request a qualification</a>.
                    </>
                }
                columns={[
                    [
                        "Run",
                        (run) => (
                            <>
                                <RunLink id={run.id} /> {run.conditions.name ?? words(run.test)}
                                <small>
                                    {run.model} {run.places.at(-1) && `in ${run.places.at(-1)?.equipment}`}
                                </small>
                            </>
                        ),
                        "prose",
                    ],
                    [
                        "Progress",
                        (run) => (
                            <>
                                <Meter ratio={progressOf(run).ratio} />
                                <small>{progressOf(run).text}</small>
                            </>
                        ),
                    ],
                    ["State", state],
                ]}
            />
        </Card>
    );
}

function more(total: number): string | undefined {
    return total > MOST_ROWS ? `The first ${MOST_ROWS} of ${fixed(total)}.` : undefined;
}

export function Alerts({ alerts }: Overview): VNode {
    return (
        <Card
            title="Alerts"
            actions={<a href={link(["lab", "alerts"])}>All alerts</a>}
            hint={more(alerts.items.length)}
        >
            <Table
                rows={[...alerts.items].sort((a, b) => Date.parse(b.at) - Date.parse(a.at)).slice(0, MOST_ROWS)}
                empty="No alert waits to be seen to."
                columns={[
                    [
                        "Kind",
                        (alert) => (
                            <>
                                <AlertKind of={alert} />
                                <small>
                                    <Time at={alert.at} />
                                </small>
                            </>
                        ),
                    ],
                    ["What", (alert) => <Message text={alert.summary} />, "prose"],
                ]}
            />
        </Card>
    );
}

export function Holds({ holds }: Overview): VNode {
    return (
        <Card title="Holds" actions={<a href={link(["line", "holds"])}>All holds</a>} hint={more(holds.length)}>
            <Table
                rows={holds.slice(0, MOST_ROWS)}
                empty="No panel is on hold."
                columns={[
                    [
                        "Hold",
                        (hold) => (
                            <>
                                <a href={link(["line", "holds", hold.id])}>Hold {hold.id}</a> {scopeOf(hold)}
                                <small>{hold.reason}</small>
                            </>
                        ),
                        "prose",
                    ],
                    ["State", (hold) => <HoldState of={hold} />],
                ]}
            />
        </Card>
    );
}

export function Today({ yields, today }: Overview): VNode {
    return (
        <Card
            title="Today's first-pass yield"
            actions={<a href={link(["line"], { from: today, until: today })}>Yield</a>}
        >
            {yields.items.length ? (
                <dl class="steps">
                    {yields.items.map((step) => (
                        <div key={step.step}>
                            <dt>{words(step.step)}</dt>
                            <dd class="strong">{yieldPercent(step.first_pass_yield_pct)}</dd>
                            <dd class="muted small">of {count(step.panels, "panel")}</dd>
                        </div>
                    ))}
                </dl>
            ) : (
                <Empty>
                    No station has recorded a step today. <a href={link(["line", "stations"])}>See the stations</a>.
                </Empty>
            )}
        </Card>
    );
}

export function Summary({ overview }: { overview: Overview }): VNode {
    const { yields, throughput, alerts, holds, bookings } = overview;
    const proposed = holds.filter((hold) => hold.state === "proposed").length;
    const troubled = bookings.filter((booking) => booking.status === "late" || booking.status === "unplaceable");
    return (
        <div class="tiles">
            <Headlines
                of={[
                    [
                        "Rolled yield today",
                        yieldPercent(yields.rolled_yield_pct),
                        `${count(throughput.finished, "panel")} finished, ${fixed(throughput.scrapped)} scrapped`,
                    ],
                    [
                        "Runs in progress",
                        fixed(overview.openRunCount),
                        `${troubled.length} of ${count(bookings.length, "open run")} late or unplaceable`,
                    ],
                    ["Alerts", `${alerts.items.length}${alerts.next ? "+" : ""}`, "not yet acknowledged"],
                    ["Holds in force", fixed(holds.length - proposed), `${proposed} more proposed`],
                ]}
            />
        </div>
    );
}
