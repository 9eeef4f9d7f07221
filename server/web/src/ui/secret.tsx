import type { VNode } from "preact";
import { Notice } from "./status";

/** A token in the one reply that has it. */
export function Secret({ of, value }: { of: string; value: string }): VNode {
    return (
        <>
            <Notice tone="warning">Copy it now. It is not kept, and cannot be shown again.</Notice>
            <label class="field">
                {of}
                <input class="code" readOnly value={value} onFocus={(event) => event.currentTarget.select()} />
            </label>
        </>
    );
}
