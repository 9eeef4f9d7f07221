import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { ApiError, get, getAll, getPage, keepRefusal } from "../api/client";
import { type Query, useLoad } from "../api/hooks";
import type { Api } from "../api/types";
import { type Clock, useClock, useNowMs } from "../core/clock";
import { atLeast, count, exact, fixed, hours, yieldPercent } from "../core/format";
import { link, useFilters } from "../core/router";
import { useSession } from "../core/session";
import { sentence, words } from "../core/words";
import { Card, Columns, Empty, Headlines, Page } from "../ui/layout";
import { Message, RunLink, Time } from "../ui/links";
import { Loaded } from "../ui/loaded";
import { Meter } from "../ui/meter";
import { Status, toneOf } from "../ui/status";
import { Table } from "../ui/table";
import { AlertKind } from "./lab/alerts";
import { progressOf } from "./lab/test-words";
import { HoldState, scopeOf } from "./line/holds";

const REFRESH_SECONDS = 20;
const STALE_SECONDS = 3 * REFRESH_SECONDS;
const MOST_ROWS = 5;
const MOST_ALERTS = 100;
/** Of a claim's bar, which so has room for a bound beyond the claim. */
const CLAIM_MARK = 0.625;

interface Standing {
    model: Api["ModelSummary"];
    /** A model without a test plan has none. */
    qualification: Api["Qualification"] | ApiError;
}

interface Overview {
    standings: Standing[];
    openRunCount: number;
    runs: Api["Run"][];
    bookings: Api["Booking"][];
    alerts: { items: Api["Alert"][]; next: string | null };
    holds: Api["Hold"][];
    today: string;
    yields: Api["Yields"];
    throughput: Api["Throughput"];
}

async function loadStandings(): Promise<Standing[]> {
    const models = await getAll("/v1/models", {});
    return Promise.all(
        models.map(async (model) => ({
            model,
            qualification: await get("/v1/models/{id}/qualification", { id: model.id }).catch(keepRefusal),
        })),
    );
}

/** All in one, so that one time of loading holds for the whole page. */
async function loadOverview(clock: Clock): Promise<Overview> {
    const today = clock.date(Date.now());
    const [standings, paused, running, { bookings }, alerts, proposed, active, yields, throughput] = await Promise.all([
        loadStandings(),
        getAll("/v1/runs", { state: "paused" }),
        getAll("/v1/runs", { state: "running" }),
        get("/v1/schedule", {}),
        getPage("/v1/alerts", { unacknowledged: true, newest_first: true }, { limit: MOST_ALERTS }),
        getAll("/v1/holds", { state: "proposed" }),
        getAll("/v1/holds", { state: "active" }),
        get("/v1/figures/yield", { from: today, until: today }),
        get("/v1/figures/throughput", { from: today, until: today }),
    ]);
    const isLate = (run: Api["RunSummary"]): number => Number(lateBooking(bookings, run.id) !== undefined);
    const open = [...paused, ...running.sort((a, b) => isLate(b) - isLate(a))];
    const runs = await Promise.all(open.slice(0, MOST_ROWS).map(({ id }) => get("/v1/runs/{id}", { id })));
    const holds = [...active.reverse(), ...proposed];
    return { standings, openRunCount: open.length, runs, bookings, alerts, holds, today, yields, throughput };
}

function lateBooking(bookings: Api["Booking"][], run: number): Api["Booking"] | undefined {
    return bookings.find((booking) => booking.run === run && booking.status === "late");
}

function Freshness({ query }: { query: Query<Overview> }): VNode | null {
    const clock = useClock();
    const nowMs = useNowMs(5);
    if (query.loadedAtMs === undefined) return null;
    if (query.error || nowMs - query.loadedAtMs > STALE_SECONDS * 1000)
        return (
            <span class="stale" role="alert">
                <Status tone="warning">Stale since {clock.minute(query.loadedAtMs)}</Status>
            </span>
        );
    return <span class="muted small">Updated {clock.timeOfDay(query.loadedAtMs)}</span>;
}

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

function Claims({ standings }: { standings: Standing[] }): VNode {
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

function Runs({ runs, bookings, openRunCount }: Overview): VNode {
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

function Alerts({ alerts }: Overview): VNode {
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

function Holds({ holds }: Overview): VNode {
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

function Today({ yields, today }: Overview): VNode {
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

function Summary({ overview }: { overview: Overview }): VNode {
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

/** Nobody scrolls a wall screen, so it shrinks until it fits. */
function useFitToScreen(isWall: boolean): void {
    useLayoutEffect(() => {
        const main = document.querySelector("main");
        if (!isWall || !main) return;
        main.style.setProperty("zoom", `${Math.min(1, innerHeight / main.offsetHeight)}`);
        return () => void main.style.removeProperty("zoom");
    });
}

export function OverviewPage(): VNode {
    const clock = useClock();
    const isWall = Boolean(useFilters().wall);
    const isDemo = useSession().health.demo_data;
    const query = useLoad(clock.zone, () => loadOverview(clock), REFRESH_SECONDS);
    useFitToScreen(isWall);
    const actions = (
        <>
            <Freshness query={query} />
            <a class="button" href={link([], { wall: isWall ? null : 1 })}>
                {isWall ? "Leave wall screen" : "Wall screen"}
            </a>
        </>
    );
    return (
        <Page
            title="Overview"
            badge={isWall && isDemo && <Status tone="warning">Demo data, made up</Status>}
            actions={actions}
        >
            <Loaded from={query}>
                {(overview) => (
                    <>
                        <Summary overview={overview} />
                        <Claims standings={overview.standings} />
                        <Columns>
                            <Runs {...overview} />
                            <Alerts {...overview} />
                            <Today {...overview} />
                            <Holds {...overview} />
                        </Columns>
                    </>
                )}
            </Loaded>
        </Page>
    );
}
