// Where the user is, filters included, lives in the URL's fragment: #/line/yield?model=B154SW01-V1
import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";

export type Filters = Record<string, string | undefined>;

export interface Place {
    path: string;
    filters: Filters;
}

function readPlace(): Place {
    const [path = "", ...query] = location.hash.slice(1).split("?");
    return { path: path || "/", filters: Object.fromEntries(new URLSearchParams(query.join("?"))) };
}

export const PlaceContext = createContext<Place>(readPlace());

/** For the one provider of PlaceContext. */
export function useLocation(): Place {
    const [place, setPlace] = useState(readPlace);
    useEffect(() => {
        const follow = (): void => setPlace(readPlace());
        follow();
        addEventListener("hashchange", follow);
        return () => removeEventListener("hashchange", follow);
    }, []);
    return place;
}

export function useFilters(): Filters {
    return useContext(PlaceContext).filters;
}

/** link(["panels", serial], {model}); blank filters are left out. */
export function link(
    segments: (string | number)[],
    filters: Record<string, string | number | null | undefined> = {},
): string {
    const query = new URLSearchParams();
    for (const [name, value] of Object.entries(filters)) if (value != null && value !== "") query.set(name, `${value}`);
    return `#/${segments.map(encodeURIComponent).join("/")}${String(query) && `?${query}`}`;
}

export function go(href: string): void {
    location.hash = href;
}

/** Makes no entry in the history, so Back leaves the page. */
export function changeFilters(changes: Filters): void {
    const { path, filters } = readPlace();
    location.replace(`#${path}${link([], { ...filters, ...changes }).slice("#/".length)}`);
    dispatchEvent(new Event("hashchange")); // the browser's own comes only after the next drawing
}

/** The values of the pattern's `*` segments, or undefined where it does not fit. */
export function match(pattern: string, path: string): string[] | undefined {
    const wanted = pattern.split("/");
    const given = path.split("/");
    if (wanted.length !== given.length || wanted.some((part, i) => (part === "*" ? !given[i] : part !== given[i])))
        return undefined;
    try {
        return given.filter((_, i) => wanted[i] === "*").map(decodeURIComponent);
    } catch {
        return undefined;
    }
}
