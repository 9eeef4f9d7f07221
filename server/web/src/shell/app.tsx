// Finds out who is signed in, and shows either the sign-in form or the dashboard.
import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { get, sessionLost } from "../api/client";
import type { Description } from "../api/description";
import { useLoad } from "../api/hooks";
import { Clock, ClockContext } from "../core/clock";
import { PlaceContext, useLocation } from "../core/router";
import { type Session, SessionContext } from "../core/session";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/status";
import { Frame } from "./frame";
import { Doorway, SignIn } from "./sign-in";

/** Also how a wall screen gets over a restart of the server, and follows a change of the time zone. */
const RECHECK_SECONDS = 60;
const RETRY_SECONDS = 5;

async function loadSession(known: Session | null | undefined): Promise<Session | null> {
    const { name, role } = await get("/v1/sessions/current", {});
    if (name === null || role === null) return null;
    const [health, calendar, description] = await Promise.all([
        get("/healthz", {}),
        get("/v1/calendar", {}),
        known?.description ?? (get("/openapi.json", {}) as Promise<Description>),
    ]);
    return { name, role, health, calendar, description };
}

export function App(): VNode {
    const place = useLocation();
    const known = useRef<Session | null>();
    const query = useLoad(
        "",
        () => loadSession(known.current),
        known.current === undefined ? RETRY_SECONDS : RECHECK_SECONDS,
    );
    const [hasEnded, setEnded] = useState(false);
    const session = query.data;
    const zone = session?.calendar.time_zone ?? "UTC";
    const clock = useMemo(() => new Clock(zone), [zone]);

    known.current = session;
    useEffect(() => sessionLost.listen(query.reload), []);
    useEffect(() => sessionLost.listen(() => setEnded(true)), []);
    useEffect(() => setEnded((ended) => ended && !session), [!session]);
    if (!session)
        return (
            <Doorway>
                {hasEnded && (
                    <Notice tone="warning" role="alert">
                        Your session has ended. A form that was open has not been saved.
                    </Notice>
                )}
                {session === null ? <SignIn onSignedIn={query.reload} /> : <Loaded from={query}>{() => null}</Loaded>}
            </Doorway>
        );
    return (
        <SessionContext.Provider value={session}>
            <ClockContext.Provider value={clock}>
                <PlaceContext.Provider value={place}>
                    <Frame key={session.name} place={place} />
                </PlaceContext.Provider>
            </ClockContext.Provider>
        </SessionContext.Provider>
    );
}
