import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { getPage, urlOf } from "../api/client";
import { useLoad } from "../api/hooks";
import type { Item, ListPath, Params } from "../api/types";
import { count, fixed, NONE } from "../core/format";
import { Empty } from "./layout";
import { Download } from "./links";
import { Loaded } from "./loaded";

const PAGE_ROWS = 50;

/** A `number` is set to the right, `prose` may wrap, and `actions` have a heading only for screen readers. */
export type Column<T> = [heading: string, cell: (row: T) => ComponentChildren, kind?: "number" | "prose" | "actions"];

interface TableProps<T> {
    columns: Column<T>[];
    /** What to say where there are no rows. */
    empty?: ComponentChildren;
    /** Tells rows apart where they hold an open form, and their order can change. */
    keyOf?: (row: T) => string | number;
}

export function Table<T>({ rows, columns, empty, keyOf }: TableProps<T> & { rows: readonly T[] }): VNode | null {
    if (!rows.length) return empty ? <Empty>{empty}</Empty> : null;
    return (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls sideways on a narrow screen, by keyboard too
        <div class="table" tabIndex={0}>
            <table>
                <thead>
                    <tr>
                        {columns.map(([heading, , kind]) => (
                            <th key={heading} scope="col" class={kind}>
                                <span class={kind === "actions" ? "unseen" : undefined}>{heading}</span>
                            </th>
                        ))}
                    </tr>
                </thead>
                <tbody>
                    {rows.map((row, i) => (
                        <tr key={keyOf?.(row) ?? i}>
                            {columns.map(([heading, cell, kind]) => (
                                <td key={heading} class={kind}>
                                    {cell(row) ?? NONE}
                                </td>
                            ))}
                        </tr>
                    ))}
                </tbody>
            </table>
        </div>
    );
}

/** On paper nobody can ask for more. */
export const ShowsAllRows = createContext(false);

/** For rows that are all at hand, but may be thousands. */
export function LongTable<T>({
    rows,
    atFirst = PAGE_ROWS,
    ...table
}: TableProps<T> & { rows: readonly T[]; atFirst?: number }): VNode {
    const [shown, setShown] = useState(useContext(ShowsAllRows) ? Number.POSITIVE_INFINITY : atFirst);
    return (
        <>
            <Table rows={rows.slice(0, shown)} {...table} />
            {rows.length > shown && (
                <div class="table-foot">
                    {fixed(shown)} of {count(rows.length, "row")}
                    <button type="button" class="small" onClick={() => setShown(shown * 4)}>
                        Show more
                    </button>
                </div>
            )}
        </>
    );
}

type ListProps<P extends ListPath> = TableProps<Item<P>> & {
    path: P;
    params: Params<"get", P>;
    refreshSeconds?: number;
};

function Pages<P extends ListPath>({ path, params, refreshSeconds, ...table }: ListProps<P>): VNode {
    const [cursors, setCursors] = useState<string[]>([]);
    const after = cursors.at(-1);
    const page = useLoad(after ?? "", () => getPage(path, params, { limit: PAGE_ROWS, after }), refreshSeconds);
    return (
        <Loaded from={page}>
            {({ items, next }) => (
                <>
                    <Table rows={items} {...table} />
                    {(items.length > 0 || after) && (
                        <div class="table-foot">
                            {after && (
                                <button type="button" class="small" onClick={() => setCursors(cursors.slice(0, -1))}>
                                    Previous page
                                </button>
                            )}
                            {next !== null && (
                                <button type="button" class="small" onClick={() => setCursors([...cursors, next])}>
                                    Next page
                                </button>
                            )}
                            <Download href={urlOf(path, Object.assign({}, params, { format: "csv" }))}>CSV</Download>
                        </div>
                    )}
                </>
            )}
        </Loaded>
    );
}

/** One of the API's lists, a page at a time. Other filters start it anew. */
export function ListTable<P extends ListPath>(props: ListProps<P>): VNode {
    return <Pages key={urlOf(props.path, props.params)} {...props} />;
}
