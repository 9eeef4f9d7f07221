// The blocks that every page is built of.
import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { NONE } from "../core/format";

interface Headed {
    title: string;
    hint?: ComponentChildren;
    actions?: ComponentChildren;
    children?: ComponentChildren;
}

export function Page({ title, badge, hint, actions, children }: Headed & { badge?: ComponentChildren }): VNode {
    useEffect(() => {
        document.title = `${title} · Panelproof`;
    }, [title]);
    return (
        <>
            <header class="page-head">
                <div>
                    <div class="row">
                        <h1>{title}</h1>
                        {badge}
                    </div>
                    {hint && <p class="muted">{hint}</p>}
                </div>
                <div class="row">{actions}</div>
            </header>
            {children}
        </>
    );
}

export function Card({ title, hint, actions, children }: Headed): VNode {
    return (
        <section class="card" aria-label={title}>
            <header>
                <div>
                    <h2>{title}</h2>
                    {hint && <p class="muted small">{hint}</p>}
                </div>
                <div class="row">{actions}</div>
            </header>
            {children}
        </section>
    );
}

/** Side by side where there is room. */
export function Columns(props: { children: ComponentChildren }): VNode {
    return <div class="columns">{props.children}</div>;
}

export function Stack(props: { children: ComponentChildren }): VNode {
    return <div class="stack">{props.children}</div>;
}

/** Says what to do next. */
export function Empty(props: { children: ComponentChildren }): VNode {
    return <p class="empty">{props.children}</p>;
}

export function Folded(props: { title: string; children: ComponentChildren }): VNode {
    return (
        <details class="folded">
            <summary>{props.title}</summary>
            <Stack>{props.children}</Stack>
        </details>
    );
}

/** Pairs of name and value. One without a value is left out. */
export function Facts({ of }: { of: [name: string, value: ComponentChildren][] }): VNode {
    return (
        <dl class="facts">
            {of
                .filter(([, value]) => value != null && value !== false && value !== "" && value !== NONE)
                .map(([name, value]) => (
                    <div key={name}>
                        <dt>{name}</dt>
                        <dd>{value}</dd>
                    </div>
                ))}
        </dl>
    );
}

/** The few numbers that a page or card is about. */
export function Headlines({ of }: { of: [name: string, value: ComponentChildren, note?: ComponentChildren][] }): VNode {
    return (
        <dl class="headlines">
            {of.map(([name, value, note]) => (
                <div key={name}>
                    <dt>{name}</dt>
                    <dd class="headline">{value}</dd>
                    {note && <dd class="muted small">{note}</dd>}
                </div>
            ))}
        </dl>
    );
}
