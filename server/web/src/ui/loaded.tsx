import type { ComponentChildren, VNode } from "preact";
import type { ApiError } from "../api/client";
import type { Query } from "../api/hooks";
import { useClock } from "../core/clock";
import { sentence } from "../core/words";
import { Notice } from "./status";

export function Progress({ what = "Loading" }: { what?: string }): VNode {
    return (
        <p class="progress" role="status" aria-busy="true">
            <span class="spinner" />
            {what}…
        </p>
    );
}

export function Failure({ error, retry }: { error: ApiError; retry?: () => void }): VNode {
    const mayPass = error.status === 0 || error.status >= 500;
    return (
        <Notice tone="bad" role="alert">
            {useClock().within(sentence(error.message))}{" "}
            {retry && mayPass && (
                <button type="button" class="small" onClick={retry}>
                    Try again
                </button>
            )}
        </Notice>
    );
}

/** Progress, then the data or the server's message. Data that could not be reloaded stays, marked as stale. */
export function Loaded<T>(props: { from: Query<T>; what?: string; children: (data: T) => ComponentChildren }): VNode {
    const { data, error, loadedAtMs = 0, reload } = props.from;
    const clock = useClock();
    if (data === undefined) return error ? <Failure error={error} retry={reload} /> : <Progress what={props.what} />;
    return (
        <>
            {error && (
                <Notice tone="warning" role="alert">
                    Stale: this is from {clock.minute(loadedAtMs)}. {sentence(error.message)}
                </Notice>
            )}
            {props.children(data)}
        </>
    );
}
