import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { send } from "../../api/client";
import { useLoad } from "../../api/hooks";
import type { Api } from "../../api/types";
import { count, fixed, joined } from "../../core/format";
import { go, link, useFilters } from "../../core/router";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import { asWords, ChoiceFilter, FilterBar, useModelOptions, useStationOptions } from "../../ui/filters";
import { Card, Empty, Headlines, Page } from "../../ui/layout";
import { Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Status } from "../../ui/status";
import { ListTable } from "../../ui/table";

const TYPING_PAUSE_MS = 400;

export function scopeOf(hold: Api["Hold"]): string {
    return joined([
        joined([hold.model, hold.control_code], " "),
        joined([hold.component, hold.lot && `lot ${hold.lot}`], " "),
        hold.edid_version !== null && `EDID version ${hold.edid_version}`,
        hold.station && `station ${hold.station}`,
        (hold.from ?? hold.until) !== null && "a span of time",
        hold.serials.length > 0 && count(hold.serials.length, "named panel"),
    ]);
}

/** A hold in force stops panels, and so is no good news. */
export function HoldState({ of }: { of: Api["Hold"] }): VNode {
    return (
        <Status of={of.state} tone={of.state === "active" ? "paused" : of.state === "proposed" ? "warning" : "plain"} />
    );
}

export function Reach({ of }: { of: Api["HoldReach"] }): VNode {
    return (
        <Headlines
            of={[
                ["Panels", fixed(of.panels)],
                ["In work", fixed(of.in_work)],
                ["Packed", fixed(of.packed)],
                ["Already shipped", fixed(of.shipped)],
                ["Scrapped", fixed(of.scrapped)],
            ]}
        />
    );
}

function Preview({ scope }: { scope: Api["HoldScopeInput"] }): VNode {
    const typed = JSON.stringify(scope);
    const [settled, setSettled] = useState(typed);
    useEffect(() => {
        const timer = setTimeout(() => setSettled(typed), TYPING_PAUSE_MS);
        return () => clearTimeout(timer);
    }, [typed]);
    const reach = useLoad(settled, async () =>
        settled === "{}" ? null : send("post", "/v1/hold-previews", {}, JSON.parse(settled)),
    );
    return (
        <section class="preview" aria-label="Preview" aria-live="polite">
            <Loaded from={settled === typed ? reach : { reload: reach.reload }} what="Counting">
                {(of) => (of ? <Reach of={of} /> : <Empty>Say which panels, to see how many this would hold.</Empty>)}
            </Loaded>
        </section>
    );
}

function useHoldHints(): Hints {
    return { model: { options: useModelOptions() }, station: { options: useStationOptions() } };
}

export function HoldAction({ initial, look }: { initial?: Api["HoldScopeInput"]; look?: "primary" }): VNode {
    return (
        <Action
            label="Place a hold"
            verb="Hold"
            {...{ look, initial }}
            wide
            method="post"
            path="/v1/holds"
            params={{}}
            hints={useHoldHints}
            preview={({ reason: _, ...scope }) => <Preview scope={scope} />}
            done="The hold is in force."
            onDone={(hold) => go(link(["line", "holds", hold.id]))}
        >
            It holds the panels that fit all that you fill in. They can be neither packed nor shipped.
        </Action>
    );
}

export function HoldsPage(): VNode {
    const { state } = useFilters();
    const filters = (
        <FilterBar>
            <ChoiceFilter name="state" options={asWords(["proposed", "active", "released", "dismissed"])} />
        </FilterBar>
    );
    return (
        <Page title="Holds" actions={<HoldAction look="primary" />}>
            <Card title="Newest first" actions={filters}>
                <ListTable
                    path="/v1/holds"
                    params={{ state, newest_first: true }}
                    empty="No hold fits. An engineer holds panels by lot, control code, station or serial."
                    columns={[
                        ["Hold", ({ id }) => <a href={link(["line", "holds", id])}>Hold {id}</a>],
                        ["State", (hold) => <HoldState of={hold} />],
                        ["Of", scopeOf, "prose"],
                        ["Reason", (hold) => hold.reason, "prose"],
                        ["Since", (hold) => <Time at={hold.placed_at ?? hold.recorded_at} />],
                        ["By", (hold) => hold.placed_by ?? hold.recorded_by],
                    ]}
                />
            </Card>
        </Page>
    );
}
