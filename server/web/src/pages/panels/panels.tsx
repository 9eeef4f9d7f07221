import type { VNode } from "preact";
import type { Api } from "../../api/types";
import { go, link, useFilters } from "../../core/router";
import { words } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import { asWords, ChoiceFilter, CodeFilter, FilterBar, ModelFilter, useModelOptions } from "../../ui/filters";
import { Card, Page } from "../../ui/layout";
import { PanelLink, Time } from "../../ui/links";
import { Status } from "../../ui/status";
import { type Column, ListTable } from "../../ui/table";

const STAGES: Api["Panel"]["stage"][] = [
    "registered",
    "in_work",
    "repair",
    "finished",
    "packed",
    "shipped",
    "scrapped",
];
const LAB_STATES: Api["Panel"]["state"][] = ["in_test", "tested", "failed"];

export const PANEL_COLUMNS: Column<Api["Panel"]>[] = [
    ["Serial", (panel) => <PanelLink serial={panel.serial} />],
    ["Model", (panel) => panel.model],
    ["Control code", (panel) => panel.control_code],
    ["Registered", (panel) => <Time at={panel.registered_at} />],
    ["On the line", (panel) => <Status of={panel.stage} />],
    ["Next step", (panel) => panel.due_step && words(panel.due_step)],
    ["In the lab", (panel) => (panel.state === "registered" ? null : <Status of={panel.state} />)],
];

export function useModelHints(): Hints {
    return { model: { options: useModelOptions() } };
}

export function PanelsPage(): VNode {
    const { model, control_code, stage, state, due_step } = useFilters();
    const register = (
        <Action
            label="Register a panel"
            verb="Register"
            look="primary"
            method="post"
            path="/v1/panels"
            params={{}}
            initial={{ model, control_code }}
            without={["at"]}
            hints={useModelHints}
            done="The panel is registered."
            onDone={(panel) => go(link(["panels", panel.serial]))}
        />
    );
    const filters = (
        <FilterBar>
            <ModelFilter />
            {model && <CodeFilter model={model} />}
            <ChoiceFilter name="stage" label="On the line" options={asWords(STAGES)} />
            <ChoiceFilter name="state" label="In the lab" options={asWords(LAB_STATES)} />
            {due_step && <ChoiceFilter name="due_step" label="Next step" options={asWords([due_step])} />}
        </FilterBar>
    );
    return (
        <Page title="Panels" hint="To find one, scan its label on any page." actions={register}>
            <Card title="Newest first" actions={filters}>
                <ListTable
                    path="/v1/panels"
                    params={{ model, control_code, stage, state, due_step, newest_first: true }}
                    empty="No panel fits. Change the filters, or register one here or at a station."
                    columns={PANEL_COLUMNS}
                />
            </Card>
        </Page>
    );
}
