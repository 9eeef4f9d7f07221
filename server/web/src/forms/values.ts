// What a form holds while it is edited, and the body that comes of it. The server does the judging.
import type { Schema } from "../api/description";
import type { Clock } from "../core/clock";

/** Like the body, but a number may be text, a list of texts may be lines, and an edited time is on the factory's clock. */
export type Draft = Record<string, unknown>;

export function isStoredTime(text: string): boolean {
    return text.endsWith("Z");
}

function listOf(schema: Schema, value: unknown, clock: Clock): unknown[] {
    const items = typeof value === "string" ? value.split("\n") : Array.isArray(value) ? value : [];
    return items.map((item) => cleaned(schema, item, clock)).filter((item) => item !== undefined);
}

export function bodyOf(schema: Schema, draft: Draft, clock: Clock): Draft {
    const body: Draft = {};
    for (const [name, field] of Object.entries(schema.properties ?? {})) {
        const value = field.readOnly ? undefined : cleaned(field, draft[name], clock);
        if (value !== undefined) body[name] = value;
    }
    if (Object.keys(body).length)
        for (const name of schema.required ?? [])
            if (schema.properties?.[name]?.type === "boolean") body[name] ??= false;
    return body;
}

/** Undefined for what was left blank. */
function cleaned(schema: Schema, value: unknown, clock: Clock): unknown {
    if (value == null) return undefined;
    if (schema.properties) {
        const body = bodyOf(schema, value as Draft, clock);
        return Object.keys(body).length ? body : undefined;
    }
    if (schema.items) {
        const list = listOf(schema.items, value, clock);
        return list.length ? list : undefined;
    }
    if (typeof value === "object") return Object.fromEntries(Object.entries(value).filter(([, each]) => each !== ""));
    if (typeof value !== "string") return value;
    if (value.trim() === "") return undefined;
    if (schema.format === "date-time") return isStoredTime(value) ? value : clock.moment(value);
    const isNumber = (schema.type === "number" || schema.type === "integer") && Number.isFinite(Number(value));
    return isNumber ? Number(value) : value;
}
