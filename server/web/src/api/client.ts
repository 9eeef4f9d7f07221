// Every request of the dashboard. URLs are relative, so it also works under a proxy's prefix.
import { Signal } from "../core/signal";
import type { Api, Body, Item, ListPath, Method, Parameter, Params, PathOf, Reply } from "./types";

const TIMEOUT_MS = 90_000;

/** `status` is 0 where no reply came. `pointer` names the field of the body that was refused. */
export class ApiError extends Error {
    constructor(
        message: string,
        readonly status: number,
        readonly pointer?: string,
    ) {
        super(message);
    }
}

export const recordsChanged = new Signal();
export const sessionLost = new Signal();

export function asApiError(cause: unknown): ApiError {
    return cause instanceof ApiError ? cause : new ApiError(cause instanceof Error ? cause.message : String(cause), 0);
}

function fillPath(path: string, params: unknown): string {
    const query = new URLSearchParams();
    let filled = path.slice(1);
    for (const [name, value] of Object.entries(params as Record<string, Parameter>)) {
        if (filled.includes(`{${name}}`)) filled = filled.replace(`{${name}}`, encodeURIComponent(String(value)));
        else for (const each of [value].flat()) if (each != null && each !== "") query.append(name, String(each));
    }
    return String(query) ? `${filled}?${query}` : filled;
}

export function urlOf<P extends PathOf<"get">>(path: P, params: Params<"get", P>): string {
    return fillPath(path, params);
}

async function refusalOf(response: Response): Promise<ApiError> {
    const problem: Partial<Api["ProblemDocument"]> = await response.json().catch(() => ({}));
    return new ApiError(problem.detail ?? `the server answered ${response.status}`, response.status, problem.pointer);
}

async function exchange<T>(url: string, init: RequestInit): Promise<T> {
    try {
        const response = await fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) });
        if (response.ok) return await response.json();
        if (response.status === 401 && url !== "v1/sessions") sessionLost.raise();
        throw await refusalOf(response);
    } catch (cause) {
        throw cause instanceof ApiError ? cause : new ApiError("the server does not answer", 0);
    }
}

export function get<P extends PathOf<"get">>(path: P, params: Params<"get", P>): Promise<Reply<"get", P>> {
    return exchange(fillPath(path, params), {});
}

export async function getPage<P extends ListPath>(
    path: P,
    params: Params<"get", P>,
    page: { limit: number; after?: string | null },
): Promise<{ items: Item<P>[]; next: string | null }> {
    return exchange(fillPath(path, Object.assign({}, params, page)), {});
}

/** For the lists that stay short, such as models and equipment. */
export async function getAll<P extends ListPath>(path: P, params: Params<"get", P>): Promise<Item<P>[]> {
    let page = await getPage(path, params, { limit: 1000 });
    const items = page.items;
    while (page.next !== null) {
        page = await getPage(path, params, { limit: 1000, after: page.next });
        items.push(...page.items);
    }
    return items;
}

/** crypto.randomUUID is missing on plain HTTP. */
export function newIdempotencyKey(): string {
    return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

/** A file goes as its bytes, so that the server sees its encoding. Leaves `recordsChanged` to the caller. */
export function send<M extends Exclude<Method, "get">, P extends PathOf<M>>(
    method: M,
    path: P,
    params: Params<M, P>,
    body?: Body<M, P> | Blob,
    idempotencyKey?: string,
): Promise<Reply<M, P>> {
    return exchange(fillPath(path, params), {
        method: method.toUpperCase(),
        headers: {
            "X-Requested-With": "panelproof",
            "Content-Type": body instanceof Blob ? "application/octet-stream" : "application/json",
            ...(idempotencyKey && { "Idempotency-Key": idempotencyKey }),
        },
        body: body instanceof Blob ? body : JSON.stringify(body),
    });
}

/** For `catch`: a refusal becomes the value, while an outage is still thrown. */
export function keepRefusal(cause: unknown): ApiError {
    if (cause instanceof ApiError && cause.status >= 403 && cause.status < 500) return cause;
    throw cause;
}

/** An image that fails to load does not say why. */
export function whyRefused(url: string): Promise<ApiError> {
    return fetch(url).then(refusalOf, () => new ApiError("the server does not answer", 0));
}
