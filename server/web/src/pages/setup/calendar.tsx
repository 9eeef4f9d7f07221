import type { VNode } from "preact";
import type { Api } from "../../api/types";
import { useSession } from "../../core/session";
import { words } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import { asCodes } from "../../ui/filters";
import { Card, Columns, Page } from "../../ui/layout";
import { Table } from "../../ui/table";

function calendarHints(): Hints {
    return {
        time_zone: {
            options: asCodes(["UTC", ...Intl.supportedValuesOf("timeZone").filter((zone) => zone !== "UTC")]),
        },
        date: { input: "date" },
        last_date: { input: "date" },
    };
}

function Shifts({ of = [], empty }: { of?: Api["Shift"][]; empty: string }): VNode {
    return (
        <Table
            rows={of}
            empty={empty}
            columns={[
                ["Shift", (shift) => shift.name],
                ["Days", (shift) => shift.days.map(words).join(", "), "prose"],
                ["Start", (shift) => shift.start],
                ["End", (shift) => shift.end],
            ]}
        />
    );
}

export function CalendarPage(): VNode {
    const { calendar } = useSession();
    const edit = (
        <Action
            label="Edit"
            title="Time zone, shifts and holidays"
            verb="Save"
            look="primary"
            wide
            method="put"
            path="/v1/calendar"
            params={{}}
            initial={calendar}
            hints={calendarHints}
            done="The calendar is stored."
        />
    );
    return (
        <Page title="Shifts" hint={`The factory's time zone is ${calendar.time_zone}.`} actions={edit}>
            <Columns>
                <Card title="Lab" hint="The planner loads and unloads only in these.">
                    <Shifts
                        of={calendar.lab_shifts}
                        empty="Without shifts the lab is taken to be always staffed. Edit to add them."
                    />
                </Card>
                <Card title="Line" hint="Yield and throughput can be split by these.">
                    <Shifts of={calendar.line_shifts} empty="There are none. Edit to add them." />
                </Card>
            </Columns>
            <Card title="Holidays">
                <Table
                    rows={calendar.holidays ?? []}
                    empty="There are none. Edit to add the days on which the lab is closed."
                    columns={[
                        ["Holiday", (holiday) => holiday.name, "prose"],
                        ["First day", (holiday) => holiday.date],
                        ["Last day", (holiday) => holiday.last_date ?? holiday.date],
                    ]}
                />
            </Card>
        </Page>
    );
}
