// The API's types. `make lint` writes schema.d.ts from the server's own OpenAPI description.
import type { components, paths } from "./schema";

export type Api = components["schemas"];
export type Method = "get" | "post" | "put" | "delete";
export type Role = NonNullable<Api["SignedIn"]["role"]>;

export type PathOf<M extends Method> = { [P in keyof paths]: paths[P][M] extends undefined ? never : P }[keyof paths];

type Operation<M extends Method, P extends keyof paths> = NonNullable<paths[P][M]>;
type Json<T> = { content: { "application/json": T } };

export type Reply<M extends Method, P extends keyof paths> =
    Operation<M, P> extends { responses: { 200: Json<infer R> } | { 201: Json<infer R> } } ? R : never;

export type Body<M extends Method, P extends keyof paths> =
    Operation<M, P> extends { requestBody: Json<infer B> } ? B : never;

/** Blank ones are left out of the URL. */
export type Parameter = string | number | boolean | null | undefined | readonly number[];
type Named<T> = [NonNullable<T>] extends [never] ? unknown : { [K in keyof NonNullable<T>]: Parameter };

/** The variables of the path and the query, in one object. */
export type Params<M extends Method, P extends keyof paths> =
    Operation<M, P> extends { parameters: { path?: infer InPath; query?: infer InQuery } }
        ? Named<InPath> & Named<InQuery>
        : never;

export type ListPath = {
    [P in PathOf<"get">]: Reply<"get", P> extends { items: unknown[]; next: string | null } ? P : never;
}[PathOf<"get">];

export type Item<P extends ListPath> = Reply<"get", P> extends { items: (infer I)[] } ? I : never;
