import { type ApiError, get, getAll, getPage, keepRefusal } from "../../api/client";
import type { Api } from "../../api/types";
import type { Clock } from "../../core/clock";

export const MOST_ROWS = 5;
const MOST_ALERTS = 100;

export interface Standing {
    model: Api["ModelSummary"];
    /** A model without a test plan has none. */
    qualification: Api["Qualification"] | ApiError;
}

export interface Overview {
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
export async function loadOverview(clock: Clock): Promise<Overview> {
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

export function lateBooking(bookings: Api["Booking"][], run: number): Api["Booking"] | undefined {
    return bookings.find((booking) => booking.run === run && booking.status === "late");
}
