import type { VNode } from "preact";
import { joined } from "../../core/format";
import { go, link, useFilters } from "../../core/router";
import { words } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import type { Draft } from "../../forms/values";
import {
    asCodes,
    asWords,
    ChoiceFilter,
    FilterBar,
    ModelFilter,
    useEquipmentOptions,
    useModelOptions,
} from "../../ui/filters";
import { Card, Page } from "../../ui/layout";
import { RunLink, Time } from "../../ui/links";
import { Status } from "../../ui/status";
import { ListTable } from "../../ui/table";
import { useTestOptions } from "./requests";

function useRunHints(draft: Draft): Hints {
    return {
        model: { options: useModelOptions() },
        test: { options: useTestOptions(draft) },
        panels: { help: "Scan their serials." },
    };
}

export function RunsPage(): VNode {
    const { model, state, result, equipment, request } = useFilters();
    const create = (
        <Action
            label="New run"
            verb="Create"
            look="primary"
            method="post"
            path="/v1/runs"
            params={{}}
            initial={{ model }}
            hints={useRunHints}
            done="The run is made."
            onDone={(run) => go(link(["lab", "runs", run.id]))}
        />
    );
    const filters = (
        <FilterBar>
            <ModelFilter />
            <ChoiceFilter name="state" options={asWords(["planned", "running", "paused", "finished", "aborted"])} />
            <ChoiceFilter name="result" options={asWords(["passed", "failed", "incomplete", "aborted"])} />
            <ChoiceFilter name="equipment" options={useEquipmentOptions()} />
            {request && <ChoiceFilter name="request" options={asCodes([request])} />}
        </FilterBar>
    );
    return (
        <Page title="Runs" actions={create}>
            <Card title="Newest first" actions={filters}>
                <ListTable
                    path="/v1/runs"
                    params={{ model, state, result, equipment, request, newest_first: true }}
                    empty="No run fits. Change the filters, make a new run, or request a qualification."
                    columns={[
                        ["Run", (run) => <RunLink id={run.id} />],
                        ["Test", (run) => words(run.test)],
                        ["Model", (run) => joined([run.model, run.control_code], " ")],
                        ["Started", (run) => <Time at={run.started_at} />],
                        ["Ended", (run) => <Time at={run.ended_at} />],
                        ["Due", (run) => <Time at={run.due} />],
                        ["State", (run) => <Status of={run.result ?? run.state} />],
                    ]}
                />
            </Card>
        </Page>
    );
}
