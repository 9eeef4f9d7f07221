// Times in the factory's zone, whatever the browser's is. A "wall" date is one whose UTC fields read as the factory's clock.
import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

type Moment = string | number;

export class Clock {
    readonly zone: string;
    private readonly parts: Intl.DateTimeFormat;

    /** A zone that the browser does not know becomes UTC, and `zone` says so. */
    constructor(zone: string) {
        const each = "numeric";
        const fields = { year: each, month: each, day: each, hour: each, minute: each, second: each } as const;
        try {
            this.parts = new Intl.DateTimeFormat("en-GB", { ...fields, hourCycle: "h23", timeZone: zone });
            this.zone = zone;
        } catch {
            this.parts = new Intl.DateTimeFormat("en-GB", { ...fields, hourCycle: "h23", timeZone: "UTC" });
            this.zone = "UTC";
        }
    }

    wall(moment: Moment): Date {
        const parts = this.parts.formatToParts(new Date(moment));
        const part = (type: string): number => Number(parts.find((each) => each.type === type)?.value);
        return new Date(
            Date.UTC(part("year"), part("month") - 1, part("day"), part("hour"), part("minute"), part("second")),
        );
    }

    /** 2025-01-28 */
    date(moment: Moment): string {
        return dateOfWall(this.wall(moment));
    }

    /** 2025-01-28 14:05 */
    minute(moment: Moment): string {
        return this.wall(moment).toISOString().slice(0, 16).replace("T", " ");
    }

    /** 14:05:59 */
    timeOfDay(moment: Moment): string {
        return this.wall(moment).toISOString().slice(11, 19);
    }

    /** A message of the server, with its UTC times on this clock. */
    within(message: string): string {
        return message.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, (time) => (Date.parse(time) ? this.minute(time) : time));
    }

    /** From "2025-01-28T14:05" to UTC. An hour that comes twice is its first, and a skipped one moves on. */
    moment(wallText: string): string {
        const wallMs = Date.parse(`${wallText}Z`);
        if (Number.isNaN(wallMs)) return wallText;
        const byOffsetAt = (ms: number): number => wallMs - (this.wall(ms).getTime() - ms);
        const candidates = [byOffsetAt(wallMs - DAY_MS), byOffsetAt(wallMs + DAY_MS)] as const;
        return new Date(candidates.find((ms) => this.wall(ms).getTime() === wallMs) ?? candidates[0]).toISOString();
    }
}

export function dateOfWall(wall: Date | number): string {
    return new Date(wall).toISOString().slice(0, 10);
}

const DAY_AND_MONTH = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

/** 28 Jan */
export function dayOfWall(wall: Date | number): string {
    return DAY_AND_MONTH.format(wall);
}

export const ClockContext = createContext(new Clock("UTC"));

export function useClock(): Clock {
    return useContext(ClockContext);
}

export function useNowMs(everySeconds: number): number {
    const [nowMs, setNowMs] = useState(Date.now);
    useEffect(() => {
        const timer = setInterval(() => setNowMs(Date.now()), everySeconds * 1000);
        return () => clearInterval(timer);
    }, [everySeconds]);
    return nowMs;
}
