import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { querySchema } from "../api/description";
import type { Method, Params, PathOf } from "../api/types";
import { changeFilters, type Filters, useFilters } from "../core/router";
import { useSession } from "../core/session";
import { Fields, type Hints } from "./fields";
import { Form } from "./form";
import type { Draft } from "./values";

export function pick(filters: Filters, names: readonly string[]): Filters {
    return Object.fromEntries(names.map((name) => [name, filters[name]]));
}

/** A form for a route's query parameters. Submitting it puts them into the URL, from where the page takes them. */
export function QueryForm<M extends Method, P extends PathOf<M>>(props: {
    method: M;
    path: P;
    names: readonly (keyof Params<M, P> & string)[];
    hints?: Hints;
    verb: string;
}): VNode {
    const schema = querySchema(useSession().description, props.method, props.path);
    const given = pick(useFilters(), props.names);
    const [draft, setDraft] = useState<Draft>(given);
    useEffect(() => setDraft(given), [JSON.stringify(given)]);
    return (
        <Form verb={props.verb} submit={() => changeFilters(draft as Filters)}>
            {() => <Fields schema={schema} draft={draft} change={setDraft} names={props.names} hints={props.hints} />}
        </Form>
    );
}
