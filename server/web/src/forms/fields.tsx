// A form's controls, made from a schema of the API. Each control's name is the JSON pointer that a refusal gives.
import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { Schema } from "../api/description";
import { useClock } from "../core/clock";
import { joined } from "../core/format";
import { titleOf, words } from "../core/words";
import { asWords, type Option, Options } from "../ui/filters";
import { type Draft, isStoredTime } from "./values";

/** What a page knows of a field beyond its schema. */
export interface FieldHint {
    label?: string;
    help?: string;
    options?: Option[];
    required?: boolean;
    input?: "password" | "date" | "time";
    autocomplete?: string;
    /** For an object of texts that the schema leaves open. */
    members?: string[];
    /** For a list: the fields that suit an item. Any other that has a value follows them. */
    itemFields?: (item: Draft) => string[];
}

/** By a field's name, at any depth. */
export type Hints = Record<string, FieldHint | undefined>;

interface FieldProps {
    name: string;
    pointer: string;
    schema: Schema;
    required: boolean;
    value: unknown;
    change: (value: unknown) => void;
    hints: Hints;
    refusedPointer?: string;
}

const LONG_TEXT_CHARACTERS = 1000;
const MOST_OPEN_ITEMS = 3;

function labelOf({ name, hints }: FieldProps): string {
    return hints[name]?.label ?? titleOf(name);
}

function helpOf({ name, hints, schema }: FieldProps): string {
    return hints[name]?.help ?? schema.description?.replaceAll("`", "") ?? "";
}

function Scalar(props: FieldProps): VNode {
    const { schema, value, hints, name } = props;
    const clock = useClock();
    const id = useId();
    const [isRevealed, setRevealed] = useState(false);
    const hint = hints[name];
    const isTime = schema.format === "date-time";
    const isLong = schema.items !== undefined || (schema.maxLength ?? 0) > LONG_TEXT_CHARACTERS;
    const text = Array.isArray(value) ? value.join("\n") : String(value ?? "");
    const options = hint?.options ?? (schema.enum && asWords(schema.enum));
    const fallback = schema.default === undefined ? undefined : String(schema.default);
    const help = joined([helpOf(props), schema.items && "One a line.", isTime && `In ${clock.zone} time.`], " ");
    const shared = {
        id,
        name: props.pointer,
        value: isTime && isStoredTime(text) ? clock.minute(text).replace(" ", "T") : text,
        required: props.required,
        "aria-invalid": props.refusedPointer === props.pointer,
        "aria-describedby": help ? `${id}-help` : undefined,
        onInput: (event: Event) => props.change((event.currentTarget as HTMLInputElement).value),
    };
    const isNumber = schema.type === "number" || schema.type === "integer";
    return (
        <div class={joined(["field", isLong && "whole", props.required && "required"], " ")}>
            <label for={id}>{labelOf(props)}</label>
            {options ? (
                <select {...shared}>
                    <Options of={options} value={text} blank={fallback ? `Default: ${words(fallback)}` : ""} />
                </select>
            ) : isLong ? (
                <textarea {...shared} rows={schema.items ? 3 : 2} />
            ) : (
                <input
                    {...shared}
                    type={
                        isRevealed
                            ? "text"
                            : (hint?.input ?? (isTime ? "datetime-local" : isNumber ? "number" : "text"))
                    }
                    step={isNumber ? "any" : undefined}
                    placeholder={fallback}
                    autocomplete={hint?.autocomplete ?? "off"}
                />
            )}
            {help && <small id={`${id}-help`}>{help}</small>}
            {hint?.autocomplete === "new-password" && (
                <Check name="" checked={isRevealed} change={setRevealed}>
                    Show it
                </Check>
            )}
        </div>
    );
}

function Check(props: {
    name: string;
    checked: boolean;
    change: (on: boolean) => void;
    children: ComponentChildren;
}): VNode {
    return (
        <label class="check">
            <input
                type="checkbox"
                name={props.name}
                checked={props.checked}
                onChange={(event) => props.change(event.currentTarget.checked)}
            />
            {props.children}
        </label>
    );
}

function Switch(props: FieldProps): VNode {
    return (
        <div class="field switch">
            <Check name={props.pointer} checked={Boolean(props.value ?? props.schema.default)} change={props.change}>
                {labelOf(props)}
            </Check>
            <small>{helpOf(props)}</small>
        </div>
    );
}

function Several(props: FieldProps & { options: Option[] }): VNode {
    const chosen = (props.value ?? []) as string[];
    return (
        <fieldset class="field whole">
            <legend>{labelOf(props)}</legend>
            <div class="checks">
                {props.options.map(([value, label]) => (
                    <Check
                        key={value}
                        name={props.pointer}
                        checked={chosen.includes(value)}
                        change={(on) => props.change(on ? [...chosen, value] : chosen.filter((each) => each !== value))}
                    >
                        {label}
                    </Check>
                ))}
            </div>
            <small>{helpOf(props)}</small>
        </fieldset>
    );
}

function Group(props: FieldProps & { count?: number; children: ComponentChildren }): VNode {
    return (
        <details class="group" open={props.required || undefined}>
            <summary data-name={props.pointer}>
                {labelOf(props)}
                {props.count !== undefined && <span class="muted"> ({props.count})</span>}
            </summary>
            <small>{helpOf(props)}</small>
            {props.children}
        </details>
    );
}

/** In a long list each item is folded under its first text, unless it was just added. */
function Item(props: FieldProps & { item: Draft; startsOpen: boolean; remove: () => void }): VNode {
    const { item, schema, name, hints } = props;
    const [startsOpen] = useState(props.startsOpen);
    const all = Object.keys(schema.properties ?? {});
    const suited = hints[name]?.itemFields?.(item) ?? all;
    const title = all
        .map((each) => item[each])
        .find((value) => typeof value === "string" && value && !isStoredTime(value));
    return (
        <details class="item" open={startsOpen || undefined}>
            <summary data-name={props.pointer}>{String(title ?? "Entry")}</summary>
            <Fields
                {...props}
                draft={item}
                names={[...new Set([...suited, ...all.filter((each) => item[each] != null)])]}
            />
            <button type="button" class="small" onClick={props.remove}>
                Remove
            </button>
        </details>
    );
}

function Repeated(props: FieldProps & { itemSchema: Schema }): VNode {
    const items = (props.value ?? []) as Draft[];
    return (
        <Group {...props} count={items.length}>
            {items.map((item, i) => (
                <Item
                    {...props}
                    key={i}
                    item={item}
                    schema={props.itemSchema}
                    pointer={`${props.pointer}/${i}`}
                    startsOpen={items.length <= MOST_OPEN_ITEMS || !Object.keys(item).length}
                    change={(edited) => props.change(items.map((each, j) => (j === i ? edited : each)))}
                    remove={() => props.change(items.filter((_, j) => j !== i))}
                />
            ))}
            <button type="button" class="small" onClick={() => props.change([...items, {}])}>
                Add to {labelOf(props).toLowerCase()}
            </button>
        </Group>
    );
}

function Field(props: FieldProps): VNode | null {
    const { schema, name, hints } = props;
    const options = hints[name]?.options ?? (schema.items?.enum && asWords(schema.items.enum));
    const members = hints[name]?.members?.map((member) => [member, { type: "string" }]);
    if (members?.length && !schema.type)
        return <Field {...props} schema={{ type: "object", properties: Object.fromEntries(members) }} required />;
    if (schema.readOnly || !schema.type) return null;
    if (schema.type === "boolean") return <Switch {...props} />;
    if (schema.items?.properties) return <Repeated {...props} itemSchema={schema.items} />;
    if (schema.items && options) return <Several {...props} options={options} />;
    if (!schema.properties) return <Scalar {...props} />;
    return (
        <Group {...props}>
            <Fields {...props} draft={(props.value ?? {}) as Draft} />
        </Group>
    );
}

interface FieldsProps {
    schema: Schema;
    draft: Draft;
    change: (draft: Draft) => void;
    /** Which to show, and in what order; all by default. */
    names?: readonly string[];
    hints?: Hints;
    pointer?: string;
    refusedPointer?: string;
}

export function Fields({
    schema,
    draft,
    change,
    names,
    hints = {},
    pointer = "#",
    refusedPointer,
}: FieldsProps): VNode {
    const properties = schema.properties ?? {};
    return (
        <div class="fields">
            {(names ?? Object.keys(properties)).map((name) => (
                <Field
                    key={name}
                    name={name}
                    pointer={`${pointer}/${name}`}
                    schema={properties[name] ?? {}}
                    required={hints[name]?.required ?? schema.required?.includes(name) ?? false}
                    value={draft[name]}
                    change={(value) => change({ ...draft, [name]: value })}
                    hints={hints}
                    refusedPointer={refusedPointer}
                />
            ))}
        </div>
    );
}
