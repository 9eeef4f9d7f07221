import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { type Query, useLoad } from "../../api/hooks";
import { useClock, useNowMs } from "../../core/clock";
import { link, useFilters } from "../../core/router";
import { useSession } from "../../core/session";
import { Columns, Page } from "../../ui/layout";
import { Loaded } from "../../ui/loaded";
import { Status } from "../../ui/status";
import { Alerts, Claims, Holds, Runs, Summary, Today } from "./cards";
import { loadOverview, type Overview } from "./load";

const REFRESH_SECONDS = 20;
const STALE_SECONDS = 3 * REFRESH_SECONDS;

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
