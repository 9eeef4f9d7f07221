// One box for a scanner or a keyboard. The server knows the forms that a scan can take.
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { go, link } from "../core/router";
import { Icon } from "../ui/icon";

/** A scanner types; with no field in focus, its scan must not go nowhere. */
function isStrayTyping(event: KeyboardEvent): boolean {
    return (
        /^\S$/.test(event.key) &&
        !(event.ctrlKey || event.metaKey || event.altKey) &&
        !document.querySelector("dialog[open]") &&
        !(event.target as Element).closest("input, select, textarea")
    );
}

export function Search(): VNode {
    const box = useRef<HTMLInputElement>(null);

    useEffect(() => {
        const catchTyping = (event: KeyboardEvent): void => {
            if (!isStrayTyping(event)) return;
            box.current?.focus();
            box.current?.select();
        };
        addEventListener("keydown", catchTyping);
        return () => removeEventListener("keydown", catchTyping);
    }, []);

    function find(event: Event): void {
        const input = box.current as HTMLInputElement;
        event.preventDefault();
        if (input.value.trim()) go(link(["find"], { scan: input.value.trim() }));
        input.value = "";
    }

    return (
        <search class="search">
            <form onSubmit={find}>
                <Icon name="search" />
                <input
                    ref={box}
                    type="search"
                    aria-label="Find a panel, carton or pallet"
                    placeholder="Scan or type a serial, carton or pallet"
                    autocomplete="off"
                    autocapitalize="characters"
                    spellcheck={false}
                />
            </form>
        </search>
    );
}
