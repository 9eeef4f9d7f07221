// The Gantt chart with its controls and its table, for the schedule and for a proposed plan alike.
import type { VNode } from "preact";
import { useAll } from "../../api/hooks";
import type { Api } from "../../api/types";
import { Gantt } from "../../charts/gantt";
import { DAY_MS, dateOfWall, useClock } from "../../core/clock";
import { fixed, hours, joined } from "../../core/format";
import { changeFilters, link, useFilters } from "../../core/router";
import { sentence, words } from "../../core/words";
import { ChoiceFilter, FilterBar, InputFilter, type Option } from "../../ui/filters";
import { Card, Empty } from "../../ui/layout";
import { RunLink, Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Status } from "../../ui/status";
import { LongTable } from "../../ui/table";

const SPANS: Option[] = [
    ["2", "2 days"],
    ["7", "1 week"],
    ["28", "4 weeks"],
    ["91", "13 weeks"],
];
const DEFAULT_DAYS = 28;

export function Timetable({ bookings }: { bookings: Api["Booking"][] }): VNode {
    const filters = useFilters();
    const days = SPANS.some(([value]) => value === filters.days) ? Number(filters.days) : DEFAULT_DAYS;
    const todayMs = Date.parse(useClock().date(Date.now()));
    const fromMs =
        Date.parse(filters.from?.match(/^2\d{3}-\d\d-\d\d$/)?.[0] ?? "") || todayMs - (days > 7 ? 2 * DAY_MS : 0);
    const move = (spans: number) => () => changeFilters({ from: dateOfWall(fromMs + spans * days * DAY_MS) });
    const controls = (
        <FilterBar>
            <ChoiceFilter name="days" label="Span" options={SPANS} fallback={String(DEFAULT_DAYS)} />
            <InputFilter name="from" type="date" />
            <button type="button" onClick={move(-1)}>
                Earlier
            </button>
            <button type="button" onClick={() => changeFilters({ from: undefined })}>
                Today
            </button>
            <button type="button" onClick={move(1)}>
                Later
            </button>
        </FilterBar>
    );
    return (
        <Card title="Equipment" actions={controls}>
            <Loaded from={useAll("/v1/equipment", {}, 60)}>
                {(all) =>
                    all.length ? (
                        <Gantt
                            equipment={all.filter((each) => !each.retired)}
                            bookings={bookings}
                            view={{ fromMs, untilMs: fromMs + days * DAY_MS }}
                        />
                    ) : (
                        <Empty>
                            The lab has no equipment yet. <a href={link(["setup", "equipment"])}>Describe it</a>, then
                            request a qualification.
                        </Empty>
                    )
                }
            </Loaded>
        </Card>
    );
}

/** What is in trouble comes first. */
export function BookingTable({ bookings }: { bookings: Api["Booking"][] }): VNode {
    const isFine = (booking: Api["Booking"]): number => Number(booking.status === "on_time");
    const rows = [...bookings].sort((a, b) => isFine(a) - isFine(b) || (a.start ?? "").localeCompare(b.start ?? ""));
    return (
        <Card title="Open runs">
            <LongTable
                rows={rows}
                empty={
                    <>
                        No run is open. <a href={link(["lab", "requests"])}>Request a qualification</a>.
                    </>
                }
                columns={[
                    ["Run", (booking) => <RunLink id={booking.run} />],
                    ["Test", (booking) => words(booking.test)],
                    ["Model", (booking) => joined([booking.model, booking.control_code], " ")],
                    ["Panels", (booking) => fixed(booking.panels), "number"],
                    ["Equipment", (booking) => booking.equipment],
                    ["Start", (booking) => <Time at={booking.start} />],
                    ["End", (booking) => <Time at={booking.end} />],
                    ["Due", (booking) => <Time at={booking.due} dateOnly />],
                    [
                        "Status",
                        ({ status, late_hours, reason }) => (
                            <>
                                <Status of={status}>
                                    {status === "late" ? `${hours(late_hours)} late` : words(status)}
                                </Status>
                                {reason && <small>{sentence(reason)}</small>}
                            </>
                        ),
                        "prose",
                    ],
                ]}
            />
        </Card>
    );
}
