import type { VNode } from "preact";
import { get } from "../../api/client";
import { useLoad } from "../../api/hooks";
import type { Api } from "../../api/types";
import { count, fixed, joined } from "../../core/format";
import { go, link, useFilters } from "../../core/router";
import { sentence, words } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import type { Draft } from "../../forms/values";
import { FilterBar, ModelFilter, type Option, useModelOptions } from "../../ui/filters";
import { Card, Page } from "../../ui/layout";
import { Time } from "../../ui/links";
import { Status } from "../../ui/status";
import { ListTable } from "../../ui/table";

/** The tests of the model that a form has chosen. */
export function useTestOptions({ model }: Draft): Option[] {
    const id = String(model ?? "");
    const tests = useLoad(id, async () => (id ? (await get("/v1/models/{id}/plan", { id })).tests : []));
    return tests.data?.map((test): Option => [test.test, test.name ?? words(test.test)]) ?? [];
}

function useRequestHints(draft: Draft): Hints {
    const options = useTestOptions(draft);
    return {
        model: { options: useModelOptions() },
        tests: { options, help: "With none ticked, every test of the model's plan." },
        test: { options },
    };
}

export function RequestAction({ look }: { look?: "primary" }): VNode {
    return (
        <Action
            label="Request a qualification"
            verb="Request"
            look={look}
            wide
            method="post"
            path="/v1/requests"
            params={{}}
            initial={{ model: useFilters().model }}
            fields={[
                "model",
                "control_code",
                "not_before",
                "due",
                "priority",
                "sample_size",
                "tests",
                "note",
                "repeat",
                "overrides",
                "sequences",
            ]}
            hints={useRequestHints}
            done="The runs are made. Propose a plan to place them."
            onDone={() => go(link(["lab"]))}
        />
    );
}

function Changes({ request }: { request: Api["RequestRecord"] }): VNode | null {
    const { id, priority, not_before, due, planned_hours } = request;
    if (request.state === "done" || request.state === "cancelled") return null;
    return (
        <>
            <Action
                label="Dates"
                title={`Dates and priority of request ${id}`}
                verb="Save"
                look="small"
                method="put"
                path="/v1/requests/{id}/terms"
                params={{ id }}
                initial={{ priority, not_before, due, planned_hours }}
                done="The request is changed."
            />
            <Action
                label="Cancel"
                title={`Cancel request ${id}`}
                verb="Cancel the request"
                look="small"
                method="post"
                path="/v1/requests/{id}/cancellation"
                params={{ id }}
                done="The request is cancelled."
            >
                Its runs that have not started are aborted.
            </Action>
        </>
    );
}

export function RequestsPage(): VNode {
    const { model } = useFilters();
    const runs = ({ id, runs }: Api["RequestRecord"]): VNode => (
        <a href={link(["lab", "runs"], { request: id })}>
            {runs.filter((run) => run.result !== null).length} of {count(runs.length, "run")} ended
        </a>
    );
    return (
        <Page title="Requests" actions={<RequestAction look="primary" />}>
            <Card
                title="Qualifications and recurring tests"
                actions={
                    <FilterBar>
                        <ModelFilter />
                    </FilterBar>
                }
            >
                <ListTable
                    path="/v1/requests"
                    params={{ model, newest_first: true }}
                    keyOf={(request) => request.id}
                    empty="Nothing has been requested. An engineer requests a qualification here, and then plans it."
                    columns={[
                        ["Request", (request) => request.id],
                        [
                            "For",
                            (request) => (
                                <>
                                    {joined([request.model, request.control_code], " ")}
                                    <small>
                                        {joined(
                                            [
                                                request.repeat && `Every ${count(request.repeat.every_days, "day")}`,
                                                request.note,
                                            ],
                                            ". ",
                                        )}
                                    </small>
                                </>
                            ),
                            "prose",
                        ],
                        ["Runs", runs],
                        ["Priority", (request) => fixed(request.priority), "number"],
                        ["Due", (request) => <Time at={request.due} />],
                        ["By", (request) => request.recorded_by],
                        [
                            "State",
                            ({ state, reason }) => (
                                <>
                                    <Status of={state} />
                                    {reason && <small>{sentence(reason)}</small>}
                                </>
                            ),
                            "prose",
                        ],
                        ["Actions", (request) => <Changes request={request} />, "actions"],
                    ]}
                />
            </Card>
        </Page>
    );
}
