// Controls whose values live in the URL.
import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";
import { get } from "../api/client";
import { useAll, useLoad } from "../api/hooks";
import { changeFilters, link, useFilters } from "../core/router";
import { words } from "../core/words";
import { Empty } from "./layout";
import { Loaded } from "./loaded";

export type Option = [value: string, label: string];

export function asWords(values: readonly string[]): Option[] {
    return values.map((value) => [value, words(value)]);
}

export function asCodes(values: readonly string[]): Option[] {
    return values.map((value) => [value, value]);
}

/** A value that is not among the options is shown too, since it is in force. */
export function Options({ of, value, blank }: { of: Option[]; value: string; blank?: string }): VNode {
    return (
        <>
            {blank !== undefined && <option value="">{blank}</option>}
            {[...of, ...(value && !of.some(([each]) => each === value) ? asCodes([value]) : [])].map(
                ([each, label]) => (
                    <option key={each} value={each}>
                        {label}
                    </option>
                ),
            )}
        </>
    );
}

export function FilterBar(props: { children: ComponentChildren }): VNode {
    return <div class="filters">{props.children}</div>;
}

interface ChoiceProps {
    name: string;
    label?: string;
    options: Option[];
    /** In force while the URL has none. Without one, there is a choice of all. */
    fallback?: string;
    all?: string;
    /** Filters that make no sense once this one changes. */
    clears?: string[];
}

export function ChoiceFilter({ name, label, options, fallback, all = "All", clears = [] }: ChoiceProps): VNode {
    const value = useFilters()[name] ?? fallback ?? "";
    const id = useId();
    const cleared = Object.fromEntries(clears.map((each) => [each, undefined]));
    return (
        <div class="field">
            <label for={id}>{label ?? words(name)}</label>
            <select
                id={id}
                value={value}
                onChange={(e) => changeFilters({ ...cleared, [name]: e.currentTarget.value })}
            >
                <Options of={options} value={value} blank={fallback === undefined ? all : undefined} />
            </select>
        </div>
    );
}

export function InputFilter(props: { name: string; label?: string; type?: "date" | "number" | "search" }): VNode {
    const id = useId();
    return (
        <div class="field">
            <label for={id}>{props.label ?? words(props.name)}</label>
            <input
                id={id}
                type={props.type ?? "search"}
                value={useFilters()[props.name] ?? ""}
                onInput={(e) => changeFilters({ [props.name]: e.currentTarget.value })}
            />
        </div>
    );
}

export function useModelOptions(): Option[] {
    return asCodes(useAll("/v1/models", {}).data?.map((model) => model.id) ?? []);
}

export function useCodeOptions(model: string | undefined): Option[] {
    const codes = useLoad(model ?? "", async () =>
        model ? (await get("/v1/models/{id}/control-codes", { id: model })).items : [],
    );
    return asCodes(codes.data?.map((code) => code.control_code) ?? []);
}

export function useStationOptions(): Option[] {
    return asCodes(useAll("/v1/stations", {}).data?.map((station) => station.id) ?? []);
}

export function useEquipmentOptions(): Option[] {
    const equipment = useAll("/v1/equipment", {}).data ?? [];
    return asCodes(equipment.filter((each) => !each.retired).map((each) => each.id));
}

export function ModelFilter({ fallback }: { fallback?: string }): VNode {
    const clears = ["control_code", "quantity"];
    return <ChoiceFilter name="model" options={useModelOptions()} fallback={fallback} clears={clears} />;
}

export function CodeFilter({ model }: { model: string | undefined }): VNode {
    return <ChoiceFilter name="control_code" options={useCodeOptions(model)} />;
}

/** For a page that is about one model: the URL's, or else the first. */
export function WithModel(props: { children: (model: string) => ComponentChildren }): VNode {
    const chosen = useFilters().model;
    return (
        <Loaded from={useAll("/v1/models", {})}>
            {([first]) =>
                first ? (
                    props.children(chosen ?? first.id)
                ) : (
                    <Empty>
                        There is no model yet. <a href={link(["setup", "models"])}>Add one</a>.
                    </Empty>
                )
            }
        </Loaded>
    );
}
