// The server's OpenAPI description at run time. Forms, the roles of actions and the API reference all come from it.
import type { Method, Role } from "./types";

export interface Schema {
    $ref?: string;
    anyOf?: Schema[];
    type?: string | string[];
    format?: string;
    enum?: string[];
    items?: Schema;
    properties?: Record<string, Schema>;
    required?: string[];
    description?: string;
    default?: unknown;
    readOnly?: boolean;
    maxLength?: number;
}

type Content = Record<string, { schema?: Schema }>;

export interface Operation {
    operationId: string;
    summary: string;
    tags: string[];
    security: { token: Role[] }[];
    parameters: { name: string; in: string; required: boolean; description?: string; schema: Schema }[];
    requestBody?: { content: Content };
    responses: Record<string, { content: Content }>;
}

export interface Description {
    paths: Record<string, Partial<Record<Method, Operation>>>;
    components: { schemas: Record<string, Schema> };
}

/** Follows a reference, and keeps what stands beside it. */
export function resolve(description: Description, schema: Schema): Schema {
    const { $ref, ...own } = schema;
    return $ref ? { ...description.components.schemas[$ref.replace(/.*\//, "")], ...own } : schema;
}

/** For requests, none of whose schemas refers to itself. */
function resolveWhole(description: Description, schema: Schema): Schema {
    const { items, properties, ...rest } = resolve(description, schema);
    return {
        ...rest,
        items: items && resolveWhole(description, items),
        properties:
            properties &&
            Object.fromEntries(Object.entries(properties).map(([name, of]) => [name, resolveWhole(description, of)])),
    };
}

export function leastRole(operation: Operation | undefined): Role | undefined {
    return operation?.security[0]?.token[0];
}

export function bodySchema(description: Description, method: Method, path: string): Schema | undefined {
    const schema = description.paths[path]?.[method]?.requestBody?.content["application/json"]?.schema;
    return schema && resolveWhole(description, schema);
}

/** The query's parameters, as if they were the fields of a body. */
export function querySchema(description: Description, method: Method, path: string): Schema {
    const parameters = description.paths[path]?.[method]?.parameters.filter((each) => each.in === "query") ?? [];
    return {
        type: "object",
        properties: Object.fromEntries(
            parameters.map((each) => [each.name, { ...each.schema, description: each.description }]),
        ),
        required: parameters.filter((each) => each.required).map((each) => each.name),
    };
}
