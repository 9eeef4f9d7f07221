// A table is first tried without storing it, and then stored whole.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { newIdempotencyKey, recordsChanged, send } from "../../api/client";
import { useLoad } from "../../api/hooks";
import type { Api } from "../../api/types";
import { useClock } from "../../core/clock";
import { atLeast, count, fixed, hours, joined } from "../../core/format";
import { type Filters, useFilters } from "../../core/router";
import { sentence, words } from "../../core/words";
import { Form } from "../../forms/form";
import { pick, QueryForm } from "../../forms/query-form";
import { confirmed } from "../../ui/dialog";
import { type ChosenFile, FileDrop } from "../../ui/file-drop";
import { ChoiceFilter, FilterBar, type Option, useEquipmentOptions } from "../../ui/filters";
import { Card, Folded, Page } from "../../ui/layout";
import { RunLink } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Notes } from "../../ui/status";
import { LongTable } from "../../ui/table";

const TABLES = {
    runs: [
        "Past runs",
        "model, test, serial, start, finish, failed_after_hours, cause; a row for each panel in each run",
    ],
    readouts: ["Luminance readouts", "run, serial, luminance, and at or hours"],
    readings: ["A logger's readings", "time, temperature, humidity"],
} as const;
type Kind = keyof typeof TABLES;
type Result = Api["ImportResult"] | Api["ReadingsImport"];

const KINDS = Object.entries(TABLES).map(([kind, [label]]): Option => [kind, label]);
const OPTIONS = ["time_zone", "date_order", "decimal", "encoding"] as const;

function Summary({ of }: { of: Result }): VNode {
    const notes = <Notes tone="warning" texts={of.notes.map(sentence)} />;
    if ("received" in of)
        return (
            <>
                <p>
                    {count(of.received, "reading")}, of which {fixed(of.stored)} are new.
                </p>
                {notes}
                <LongTable
                    rows={of.runs}
                    columns={[
                        ["Run", (run) => <RunLink id={run.run} />],
                        ["Counted", (run) => atLeast(run.running_hours, "h", 1), "number"],
                        ["Out of tolerance", (run) => hours(run.out_of_tolerance_hours), "number"],
                        ["Without readings", (run) => hours(run.gap_hours), "number"],
                    ]}
                />
            </>
        );
    return (
        <>
            <p>
                {joined([
                    count(of.rows, "row"),
                    of.registered_panels > 0 && count(of.registered_panels, "new panel"),
                    of.readouts > 0 && count(of.readouts, "readout"),
                ])}
                .
            </p>
            {notes}
            <LongTable
                rows={of.runs}
                columns={[
                    ["Run", (run) => (run.id === null ? run.run : <RunLink id={run.id} />)],
                    ["Model", (run) => run.model],
                    ["Test", (run) => words(run.test)],
                    ["Panels", (run) => fixed(run.panels), "number"],
                    ["Failures", (run) => fixed(run.failures), "number"],
                    ["Running", (run) => atLeast(run.running_hours, "h", 1), "number"],
                ]}
            />
        </>
    );
}

function Trial(props: { file: ChosenFile; kind: Kind; options: Filters; stored: (result: Result) => void }): VNode {
    const [idempotencyKey] = useState(newIdempotencyKey);
    const post = (dry_run: boolean, key?: string): Promise<Result> =>
        send("post", `/v1/imports/${props.kind}`, { ...props.options, dry_run } as never, props.file.content, key);

    async function store(): Promise<void> {
        props.stored(await post(false, idempotencyKey));
        confirmed.raise(`${props.file.name} is stored.`);
        recordsChanged.raise();
    }

    return (
        <Card
            title="Preview"
            hint={`Nothing is stored yet. Times without an offset are read as ${props.options.time_zone} time.`}
        >
            <Loaded from={useLoad("", () => post(true))} what={`Checking ${props.file.name}`}>
                {(result) => (
                    <Form verb="Store" progress="Storing" submit={store}>
                        {() => <Summary of={result} />}
                    </Form>
                )}
            </Loaded>
        </Card>
    );
}

export function ImportPage(): VNode {
    const filters = useFilters();
    const kind = (Object.keys(TABLES) as Kind[]).find((each) => each === filters.kind) ?? "runs";
    const [{ file, result }, setState] = useState<{ file?: ChosenFile; result?: Result }>({});
    const equipment = useEquipmentOptions();
    const zone = useClock().zone;
    const options = {
        ...pick(filters, OPTIONS),
        time_zone: filters.time_zone ?? zone,
        equipment: kind === "readings" ? filters.equipment : undefined,
    };
    const choices = (
        <FilterBar>
            <ChoiceFilter name="kind" label="The file holds" options={KINDS} fallback="runs" />
            {kind === "readings" && <ChoiceFilter name="equipment" options={equipment} all="Choose" />}
        </FilterBar>
    );
    return (
        <Page title="Import" hint="A table is stored whole or not at all." actions={choices}>
            <FileDrop file={file} take={(chosen) => setState({ file: chosen })}>
                A CSV table with the columns {TABLES[kind][1]}.
            </FileDrop>
            {file && (
                <Trial
                    key={JSON.stringify([file.serial, kind, options])}
                    {...{ file, kind, options }}
                    stored={(reply) => setState({ result: reply })}
                />
            )}
            {result && (
                <Card title="Stored">
                    <Summary of={result} />
                </Card>
            )}
            <Folded title="How the file writes its times and numbers">
                <QueryForm method="post" path="/v1/imports/runs" names={OPTIONS} verb="Apply" />
            </Folded>
        </Page>
    );
}
