// Where the Gantt chart's parts go. All times are wall milliseconds, so a shift is at the same hours on every day.
import type { Api } from "../api/types";
import { DAY_MS, dateOfWall } from "../core/clock";

export interface Stretch {
    fromMs: number;
    untilMs: number;
}

const WEEKDAYS = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"] as const;

export function daysOf({ fromMs, untilMs }: Stretch): number[] {
    return Array.from({ length: Math.ceil((untilMs - fromMs) / DAY_MS) }, (_, i) => fromMs + i * DAY_MS);
}

export function overlaps(a: Stretch, b: Stretch): boolean {
    return a.fromMs < b.untilMs && b.fromMs < a.untilMs;
}

function sinceMidnightMs(time: string): number {
    const [hour = 0, minute = 0] = time.split(":").map(Number);
    return (hour * 60 + minute) * 60_000;
}

/** As docs/lab.md has it: a shift may run past midnight, none starts on a holiday, and without any the lab is staffed. */
export function staffedIn(view: Stretch, calendar: Api["CalendarRevision"]): Stretch[] {
    const { lab_shifts: shifts = [], holidays = [] } = calendar;
    const isHoliday = (date: string): boolean =>
        holidays.some((holiday) => date >= holiday.date && date <= (holiday.last_date ?? holiday.date));
    return daysOf({ ...view, fromMs: view.fromMs - DAY_MS })
        .filter((dayMs) => !isHoliday(dateOfWall(dayMs)))
        .flatMap((dayMs) => {
            if (!shifts.length) return [{ fromMs: dayMs, untilMs: dayMs + DAY_MS }];
            return shifts
                .filter((shift) => shift.days.some((day) => day === WEEKDAYS[new Date(dayMs).getUTCDay()]))
                .map((shift) => {
                    const [startMs, endMs] = [sinceMidnightMs(shift.start), sinceMidnightMs(shift.end)];
                    return { fromMs: dayMs + startMs, untilMs: dayMs + endMs + (endMs <= startMs ? DAY_MS : 0) };
                });
        })
        .filter((stretch) => overlaps(stretch, view));
}

/** Puts each into the first lane that has room. */
export function inLanes<T extends Stretch>(stretches: T[]): T[][] {
    const lanes: T[][] = [];
    for (const stretch of [...stretches].sort((a, b) => a.fromMs - b.fromMs)) {
        const free = lanes.find((lane) => (lane.at(-1)?.untilMs ?? 0) <= stretch.fromMs);
        if (free) free.push(stretch);
        else lanes.push([stretch]);
    }
    return lanes;
}
