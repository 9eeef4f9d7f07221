// The filters that all of the line's figures share.
import type { ComponentChildren, VNode } from "preact";
import { type Filters, useFilters } from "../../core/router";
import { useSession } from "../../core/session";
import { pick } from "../../forms/query-form";
import {
    asCodes,
    ChoiceFilter,
    CodeFilter,
    FilterBar,
    InputFilter,
    ModelFilter,
    useStationOptions,
} from "../../ui/filters";

export function useWindow(): Filters {
    return pick(useFilters(), ["model", "control_code", "station", "shift", "from", "until"]);
}

/** `model` is in force where the URL has none. */
export function WindowFilters({ model, children }: { model?: string; children?: ComponentChildren }): VNode {
    const shifts = useSession().calendar.line_shifts?.flatMap((shift) => shift.name ?? []) ?? [];
    const chosen = useFilters().model ?? model;
    return (
        <FilterBar>
            <ModelFilter fallback={model} />
            {chosen && <CodeFilter model={chosen} />}
            <ChoiceFilter name="station" options={useStationOptions()} />
            {shifts.length > 0 && <ChoiceFilter name="shift" options={asCodes([...new Set(shifts)])} />}
            <InputFilter name="from" type="date" />
            <InputFilter name="until" type="date" />
            {children}
        </FilterBar>
    );
}
