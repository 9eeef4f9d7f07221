import type { VNode } from "preact";
import { get } from "../../api/client";
import type { Api } from "../../api/types";
import { fixed, joined } from "../../core/format";
import { link, useFilters } from "../../core/router";
import { sentence } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import { asWords, ChoiceFilter, FilterBar, useStationOptions } from "../../ui/filters";
import { Card, Page } from "../../ui/layout";
import { Time } from "../../ui/links";
import { Status } from "../../ui/status";
import { ListTable } from "../../ui/table";

const REFRESH_SECONDS = 10;
const JOB_STATES: Api["PrintJob"]["state"][] = ["queued", "sent", "confirmed", "failed", "unknown"];

function usePrinterHints(): Hints {
    return { station: { options: useStationOptions() } };
}

function stateOf(printer: Api["Printer"]): VNode {
    if (printer.retired) return <Status of="retired" />;
    if (printer.obstacle) return <Status tone="bad">{sentence(printer.obstacle)}</Status>;
    return printer.checked_at ? <Status of="ready" /> : <Status tone="plain">Not yet heard from</Status>;
}

function Resolution({ job }: { job: Api["PrintJob"] }): VNode | null {
    const shared = {
        look: "small",
        method: "post",
        path: "/v1/print-jobs/{id}/resolution",
        params: { id: job.id },
    } as const;
    if (job.state === "queued")
        return (
            <Action
                {...shared}
                label="Cancel"
                title={`Cancel job ${job.id}`}
                verb="Cancel the job"
                initial={{ finding: "not_printed" }}
                fields={["reason"]}
                done="The job is cancelled."
            />
        );
    return job.state === "unknown" ? (
        <Action {...shared} label="Resolve" title={`Resolve job ${job.id}`} done="The job is resolved.">
            Look at the printer: did the label of {job.subject} come out?
        </Action>
    ) : null;
}

function Queue(): VNode {
    const { state } = useFilters();
    return (
        <Card
            title="Jobs"
            actions={
                <FilterBar>
                    <ChoiceFilter name="state" options={asWords(JOB_STATES)} />
                </FilterBar>
            }
        >
            <ListTable
                path="/v1/print-jobs"
                params={{ state, newest_first: true }}
                refreshSeconds={REFRESH_SECONDS}
                keyOf={(job) => job.id}
                empty="No job fits. Print a label from a panel's or carton's page, or at a station."
                columns={[
                    ["Job", (job) => job.id],
                    ["Printer", (job) => job.printer],
                    ["Label", (job) => job.template],
                    [
                        "Of",
                        (job) => (
                            <a class="code" href={link(["find"], { scan: job.subject })}>
                                {job.subject}
                            </a>
                        ),
                    ],
                    ["Queued", (job) => <Time at={job.recorded_at} />],
                    [
                        "State",
                        (job) => (
                            <>
                                <Status of={job.state} />
                                <small>{joined([job.detail, job.reason], "; ")}</small>
                            </>
                        ),
                        "prose",
                    ],
                    ["Actions", (job) => <Resolution job={job} />, "actions"],
                ]}
            />
        </Card>
    );
}

export function PrintersPage(): VNode {
    const add = (
        <Action
            label="Add a printer"
            verb="Add"
            look="primary"
            method="post"
            path="/v1/printers"
            params={{}}
            without={["retired"]}
            hints={usePrinterHints}
            done="The printer is added."
        />
    );
    const edit = (printer: Api["Printer"]): VNode => (
        <Action
            label="Edit"
            title={`Edit ${printer.id}`}
            verb="Save"
            look="small"
            method="put"
            path="/v1/printers/{id}"
            params={{ id: printer.id }}
            initial={printer}
            latest={() => get("/v1/printers/{id}", { id: printer.id })}
            without={["id"]}
            hints={usePrinterHints}
            done="The printer is changed."
        />
    );
    return (
        <Page title="Printers" actions={add}>
            <Card title="Label printers">
                <ListTable
                    path="/v1/printers"
                    params={{}}
                    refreshSeconds={REFRESH_SECONDS}
                    keyOf={(printer) => printer.id}
                    empty="There is no printer yet. An admin adds a ZPL printer by its address or its station."
                    columns={[
                        ["Printer", (printer) => <strong>{printer.id}</strong>],
                        ["Name", (printer) => printer.name, "prose"],
                        [
                            "At",
                            (printer) =>
                                printer.host ? `${printer.host}:${printer.port}` : `Station ${printer.station}`,
                        ],
                        ["Resolution", (printer) => fixed(printer.dpi, 0, "dpi"), "number"],
                        ["Queued", (printer) => fixed(printer.queued), "number"],
                        ["Unknown", (printer) => fixed(printer.unknown), "number"],
                        ["State", stateOf, "prose"],
                        ["Actions", edit, "actions"],
                    ]}
                />
            </Card>
            <Queue />
        </Page>
    );
}
