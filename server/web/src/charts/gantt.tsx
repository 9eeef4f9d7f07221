// The lab's bookings by equipment. It is made of links rather than drawn, so that a keyboard reaches every run.
import type { CSSProperties, VNode } from "preact";
import type { Api } from "../api/types";
import { DAY_MS, dayOfWall, useClock, useNowMs } from "../core/clock";
import { count, hours, joined } from "../core/format";
import { link } from "../core/router";
import { useSession } from "../core/session";
import { words } from "../core/words";
import { Icon } from "../ui/icon";
import { EquipmentLink } from "../ui/links";
import { Status } from "../ui/status";
import { ACCENT, INK, Legend, MUTED, WARNING } from "./chart";
import { daysOf, inLanes, overlaps, type Stretch, staffedIn } from "./gantt-layout";

/** Of the view. A bar under this has its run's number beside it, for which it keeps this much room. */
const LABEL_SHARE = 0.055;
const MOST_DAY_LABELS = 14;

function placed(stretch: Stretch, view: Stretch): CSSProperties {
    const share = (ms: number): number => Math.min(Math.max((ms - view.fromMs) / (view.untilMs - view.fromMs), 0), 1);
    const [from, until] = [share(stretch.fromMs), share(stretch.untilMs)];
    return { left: `${from * 100}%`, width: `${(until - from) * 100}%` };
}

function Bar({ booking, span, view }: { booking: Api["Booking"]; span: Stretch; view: Stretch }): VNode {
    const clock = useClock();
    const isLate = booking.status === "late";
    const isShort = span.untilMs - span.fromMs < LABEL_SHARE * (view.untilMs - view.fromMs);
    const description = joined([
        `Run ${booking.run}: ${words(booking.test)}`,
        booking.model,
        count(booking.panels, "panel"),
        booking.state,
        `${clock.minute(booking.start ?? 0)} to ${clock.minute(booking.end ?? 0)}`,
        isLate && `late by ${hours(booking.late_hours)}`,
    ]);
    const overdue = booking.due && { fromMs: clock.wall(booking.due).getTime(), untilMs: span.untilMs };
    return (
        <a
            class={joined(["gantt-bar", booking.state, isLate && "late", isShort && "short"], " ")}
            style={placed(span, view)}
            href={link(["lab", "runs", booking.run])}
            title={description}
        >
            {isLate && overdue && <span class="gantt-overdue" style={placed(overdue, span)} />}
            <span class="unseen">{description}</span>
            <span class="gantt-text" aria-hidden="true">
                {isLate && <Icon name="warning" />}
                {booking.state !== "planned" && <Icon name={booking.state === "paused" ? "paused" : "busy"} />}
                <b>{booking.run}</b>
                {!isShort && <span>{`${words(booking.test)} · ${booking.model}`}</span>}
            </span>
        </a>
    );
}

function Row(props: { equipment: Api["EquipmentRecord"]; bookings: Api["Booking"][]; view: Stretch }): VNode {
    const { equipment, view } = props;
    const clock = useClock();
    const within = (from: string, until?: string): Stretch => ({
        fromMs: Math.max(clock.wall(from).getTime(), view.fromMs),
        untilMs: Math.min(until ? clock.wall(until).getTime() : view.untilMs, view.untilMs),
    });
    const labelMs = LABEL_SHARE * (view.untilMs - view.fromMs);
    const bars = props.bookings.flatMap((booking) => {
        const span = booking.start && booking.end && within(booking.start, booking.end);
        if (!span || span.untilMs < span.fromMs) return [];
        return [
            { booking, span, ...span, untilMs: span.untilMs + (span.untilMs - span.fromMs < labelMs ? labelMs : 0) },
        ];
    });
    const outages = (equipment.maintenance ?? []).map((outage) => ({
        ...outage,
        ...within(outage.from, outage.until),
    }));
    return (
        <div class="gantt-row">
            <div class="gantt-name">
                <EquipmentLink id={equipment.id} />
                {["ready", "in_use"].includes(equipment.status.state) ? (
                    <small>{words(equipment.kind)}</small>
                ) : (
                    <Status of={equipment.status.state} />
                )}
            </div>
            <div class="gantt-track">
                {outages
                    .filter((outage) => outage.fromMs < outage.untilMs)
                    .map((outage) => {
                        const text = joined([outage.breakdown ? "Breakdown" : "Maintenance", outage.reason], ": ");
                        return (
                            <span key={outage.from} class="gantt-outage" style={placed(outage, view)} title={text}>
                                <span>{text}</span>
                            </span>
                        );
                    })}
                {inLanes(bars).map((lane) => (
                    <div key={lane[0]?.booking.run} class="gantt-lane">
                        {lane.map(({ booking, span }) => (
                            <Bar key={booking.run} {...{ booking, span, view }} />
                        ))}
                    </div>
                ))}
            </div>
        </div>
    );
}

export function Gantt(props: {
    equipment: Api["EquipmentRecord"][];
    bookings: Api["Booking"][];
    view: Stretch;
}): VNode {
    const { view } = props;
    const nowMs = useClock().wall(useNowMs(60)).getTime();
    const now = { fromMs: nowMs, untilMs: nowMs + 1 };
    const days = daysOf(view);
    const step =
        days.length <= MOST_DAY_LABELS
            ? 1
            : days.length <= 2 * MOST_DAY_LABELS
              ? 2
              : 7 * Math.ceil(days.length / 7 / MOST_DAY_LABELS);
    return (
        <figure class="chart">
            <div class="gantt-scroll">
                <div class="gantt">
                    <div class="gantt-back" aria-hidden="true">
                        {staffedIn(view, useSession().calendar).map((shift) => (
                            <span
                                key={`${shift.fromMs}-${shift.untilMs}`}
                                class="gantt-shift"
                                style={placed(shift, view)}
                            />
                        ))}
                        {days
                            .filter((_, i) => i % step === 0)
                            .map((fromMs) => (
                                <span
                                    key={fromMs}
                                    class="gantt-day"
                                    style={placed({ fromMs, untilMs: fromMs + step * DAY_MS }, view)}
                                >
                                    {dayOfWall(fromMs)}
                                </span>
                            ))}
                        {overlaps(now, view) && <span class="gantt-now" style={placed(now, view)} />}
                    </div>
                    {props.equipment.map((equipment) => (
                        <Row
                            key={equipment.id}
                            {...{ equipment, view }}
                            bookings={props.bookings.filter((booking) => booking.equipment === equipment.id)}
                        />
                    ))}
                </div>
            </div>
            <Legend
                of={[
                    ["▶", ACCENT, "Running"],
                    ["band", ACCENT, "Planned"],
                    ["⚠", WARNING, "Late; underlined past its due time"],
                    ["hatched", MUTED, "Maintenance"],
                    ["shift", MUTED, "Shift"],
                    ["│", INK, "Now"],
                ]}
            />
        </figure>
    );
}
