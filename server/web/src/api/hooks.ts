import { useEffect, useState } from "preact/hooks";
import { type ApiError, asApiError, get, getAll, recordsChanged, urlOf } from "./client";
import type { Item, ListPath, Params, PathOf, Reply } from "./types";

/** With both `data` and `error`, a reload failed and the data is from `loadedAtMs`. */
export interface Query<T> {
    data?: T;
    error?: ApiError;
    loadedAtMs?: number;
    reload: () => void;
}

/**
 * Loads for each new `key`, after each write, and `refreshSeconds` after each load. What was loaded under another key is
 * never returned, so no figure can stand under the wrong heading.
 */
export function useLoad<T>(key: string, load: () => Promise<T>, refreshSeconds?: number): Query<T> {
    const [state, setState] = useState<Omit<Query<T>, "reload"> & { key?: string }>({});
    const [round, setRound] = useState(0);
    const reload = (): void => setRound((count) => count + 1);

    useEffect(() => recordsChanged.listen(reload), []);
    useEffect(() => {
        let isCurrent = true;
        let timer: number | undefined;
        load()
            .then(
                (data) => isCurrent && setState({ key, data, loadedAtMs: Date.now() }),
                (cause) =>
                    isCurrent && setState((old) => ({ ...(old.key === key && old), key, error: asApiError(cause) })),
            )
            .then(() => {
                if (isCurrent && refreshSeconds) timer = setTimeout(reload, refreshSeconds * 1000);
            });
        return () => {
            isCurrent = false;
            clearTimeout(timer);
        };
    }, [key, round]);
    return state.key === key ? { ...state, reload } : { reload };
}

export function useGet<P extends PathOf<"get">>(
    path: P,
    params: Params<"get", P>,
    refreshSeconds?: number,
): Query<Reply<"get", P>> {
    return useLoad(urlOf(path, params), () => get(path, params), refreshSeconds);
}

export function useAll<P extends ListPath>(
    path: P,
    params: Params<"get", P>,
    refreshSeconds?: number,
): Query<Item<P>[]> {
    return useLoad(urlOf(path, params), () => getAll(path, params), refreshSeconds);
}
