// The server's OpenAPI description, to browse. What is folded is not drawn, since schemas are deep.
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { leastRole, type Operation, resolve, type Schema } from "../../api/description";
import { joined } from "../../core/format";
import { useFilters } from "../../core/router";
import { useSession } from "../../core/session";
import { FilterBar, InputFilter } from "../../ui/filters";
import { Card, Empty, Page } from "../../ui/layout";
import { Download } from "../../ui/links";

interface Route {
    method: string;
    path: string;
    operation: Operation;
}

function Unfolding(props: { summary: ComponentChildren; children: () => ComponentChildren }): VNode {
    const [isOpen, setOpen] = useState(false);
    return (
        <details onToggle={(event) => setOpen(event.currentTarget.open)}>
            <summary>{props.summary}</summary>
            {isOpen && props.children()}
        </details>
    );
}

function Member({ name, schema: given, required }: { name: string; schema: Schema; required: boolean }): VNode {
    const { description } = useSession();
    const schema = resolve(description, { ...given, ...given.anyOf?.[0] });
    const inner = schema.items ? resolve(description, schema.items) : schema;
    const type = joined(
        [
            schema.items && "list of",
            inner.enum?.filter(Boolean).join(" | ") ?? inner.format ?? [inner.type ?? "any"].flat().join(" or "),
            given.anyOf && "or null",
        ],
        " ",
    );
    const line = (
        <>
            <code>{name}</code>{" "}
            <span class="muted">
                {joined([
                    type,
                    !required && "optional",
                    schema.default !== undefined && `by default ${schema.default}`,
                ])}
                .
            </span>{" "}
            {schema.description}
        </>
    );
    return <li>{inner.properties ? <Unfolding summary={line}>{() => <Members of={inner} />}</Unfolding> : line}</li>;
}

function Members({ of }: { of: Schema }): VNode {
    const { properties = {}, required = [] } = resolve(useSession().description, of);
    return (
        <ul class="members">
            {Object.entries(properties).map(([name, schema]) => (
                <Member key={name} {...{ name, schema }} required={required.includes(name)} />
            ))}
        </ul>
    );
}

function Content({ title, of = {} }: { title: string; of?: Record<string, { schema?: Schema }> }): VNode | null {
    const schema = of["application/json"]?.schema;
    if (!Object.keys(of).length) return null;
    return (
        <>
            <h3>
                {title} <span class="muted small">{Object.keys(of).join(", ")}</span>
            </h3>
            {schema && <Members of={schema} />}
        </>
    );
}

function RouteReference({ method, path, operation }: Route): VNode {
    const [status, reply] = Object.entries(operation.responses).find(([each]) => each.startsWith("2")) ?? [];
    const summary = (
        <>
            <code>
                <b>{method.toUpperCase()}</b> {path}
            </code>
            <span>{operation.summary}</span>
            <span class="muted small">{leastRole(operation) ?? "anyone"}</span>
        </>
    );
    return (
        <Unfolding summary={summary}>
            {() => (
                <>
                    {operation.parameters.length > 0 && <h3>Parameters</h3>}
                    <ul class="members">
                        {operation.parameters.map(({ name, schema, description, required }) => (
                            <Member key={name} {...{ name, required }} schema={{ ...schema, description }} />
                        ))}
                    </ul>
                    <Content title="Body" of={operation.requestBody?.content} />
                    <Content title={`Reply ${status}`} of={reply?.content} />
                </>
            )}
        </Unfolding>
    );
}

export function ApiPage(): VNode {
    const wanted = useFilters().find?.toLowerCase() ?? "";
    const routes = Object.entries(useSession().description.paths)
        .flatMap(([path, methods]) =>
            Object.entries(methods).map(([method, operation]): Route => ({ method, path, operation })),
        )
        .filter(({ method, path, operation }) =>
            `${method} ${path} ${operation.summary} ${operation.tags}`.toLowerCase().includes(wanted),
        );
    const actions = (
        <FilterBar>
            <InputFilter name="find" label="Find a route" />
            <Download href="openapi.json">OpenAPI</Download>
        </FilterBar>
    );
    return (
        <Page
            title="API"
            hint="This dashboard uses nothing else. A program sends its token as Authorization: Bearer."
            actions={actions}
        >
            {[...new Set(routes.map((route) => route.operation.tags[0] ?? ""))].map((tag) => (
                <Card key={tag} title={tag}>
                    <div class="routes">
                        {routes
                            .filter((route) => route.operation.tags[0] === tag)
                            .map((route) => (
                                <RouteReference key={route.operation.operationId} {...route} />
                            ))}
                    </div>
                </Card>
            ))}
            {!routes.length && <Empty>No route fits. Try another word.</Empty>}
        </Page>
    );
}
