import type { VNode } from "preact";
import { urlOf } from "../../api/client";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { go, link, useFilters } from "../../core/router";
import { words } from "../../core/words";
import { Action } from "../../forms/action";
import { CodeFilter, FilterBar, ModelFilter, WithModel } from "../../ui/filters";
import { Card, Page } from "../../ui/layout";
import { Download, Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Notice, Status } from "../../ui/status";
import { ListTable } from "../../ui/table";
import { ReportDocument } from "./document";

const FORMAT_VERSION = 1;

export function ReportsPage(): VNode {
    const { model } = useFilters();
    const draft = (
        <a class="button primary" href={link(["reports", "draft"], { model })}>
            Draft a report
        </a>
    );
    return (
        <Page title="Qualification reports" hint="An issued report never changes." actions={draft}>
            <Card
                title="Issued"
                actions={
                    <FilterBar>
                        <ModelFilter />
                    </FilterBar>
                }
            >
                <ListTable
                    path="/v1/reports"
                    params={{ model, newest_first: true }}
                    empty="None is issued. Draft one for a model and control code; an engineer then issues it."
                    columns={[
                        ["Report", ({ number }) => <a href={link(["reports", number])}>Report {number}</a>],
                        ["Model", (report) => report.model],
                        ["Control code", (report) => report.control_code],
                        ["Verdict", (report) => <Status of={report.verdict} />],
                        ["Issued", (report) => <Time at={report.recorded_at} />],
                        ["By", (report) => report.recorded_by],
                        [
                            "SHA-256",
                            (report) => (
                                <span class="code" title={report.sha256}>
                                    {report.sha256.slice(0, 16)}…
                                </span>
                            ),
                        ],
                    ]}
                />
            </Card>
        </Page>
    );
}

function PrintButton({ look }: { look?: "primary" }): VNode {
    return (
        <button type="button" class={look} onClick={() => print()}>
            Print or save as PDF
        </button>
    );
}

function Draft({ model }: { model: string }): VNode {
    const { control_code } = useFilters();
    const query = useGet("/v1/models/{id}/report", { id: model, control_code });
    const actions = (
        <FilterBar>
            <ModelFilter fallback={model} />
            <CodeFilter model={model} />
            <PrintButton />
            {control_code && query.data && (
                <Action
                    label="Issue"
                    title={`Issue the report on ${model} ${control_code}`}
                    look="primary"
                    method="post"
                    path="/v1/reports"
                    params={{}}
                    initial={{ model, control_code }}
                    fields={["note"]}
                    progress="Issuing"
                    done="The report is issued."
                    onDone={(report) => go(link(["reports", report.number]))}
                >
                    This freezes the records as they then stand, under the next number. The draft's verdict is:{" "}
                    {words(query.data.verdict).toLowerCase()}.
                </Action>
            )}
        </FilterBar>
    );
    return (
        <Page
            title={`Draft report ${model}`}
            hint={control_code ? "As the records stand now." : "Choose a control code to issue it."}
            actions={actions}
        >
            <Loaded from={query} what="Gathering the evidence">
                {(content) => <ReportDocument content={content} />}
            </Loaded>
        </Page>
    );
}

export function DraftPage(): VNode {
    return <WithModel>{(model) => <Draft model={model} />}</WithModel>;
}

export function IssuedPage({ id }: { id: string }): VNode {
    const actions = (
        <>
            <Download href={urlOf("/v1/reports/{number}/content", { number: id })} fileName={`report-${id}.json`}>
                The content that was hashed
            </Download>
            <PrintButton look="primary" />
        </>
    );
    return (
        <Page title={`Report ${id}`} actions={actions}>
            <Loaded from={useGet("/v1/reports/{number}", { number: id })}>
                {(issued) => {
                    const content = issued.content as Api["ReportContent"];
                    return content.format_version === FORMAT_VERSION ? (
                        <ReportDocument {...{ content, issued }} />
                    ) : (
                        <Notice tone="warning">A later release wrote this report. Reload the page.</Notice>
                    );
                }}
            </Loaded>
        </Page>
    );
}
