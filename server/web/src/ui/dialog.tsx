import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Signal } from "../core/signal";
import { Icon } from "./icon";

/** Open for as long as it is rendered. The browser keeps the focus inside, and gives it back. */
export function Dialog(props: {
    title: string;
    wide?: boolean;
    close: () => void;
    children: ComponentChildren;
}): VNode {
    const element = useRef<HTMLDialogElement>(null);
    const titleId = useId();
    const isEdited = useRef(false);
    const onCancel = (event: Event): void => {
        if (event.target === element.current && isEdited.current && !confirm("Discard what you entered?"))
            event.preventDefault();
    };
    useLayoutEffect(() => {
        const dialog = element.current;
        dialog?.showModal();
        return () => dialog?.close();
    }, []);
    return (
        <dialog
            ref={element}
            class={props.wide ? "wide" : undefined}
            aria-labelledby={titleId}
            onClose={props.close}
            onCancel={onCancel}
            onInput={() => {
                isEdited.current = true;
            }}
        >
            <h2 id={titleId}>{props.title}</h2>
            {props.children}
        </dialog>
    );
}

/** Raised with what was just stored. */
export const confirmed = new Signal<string>();

export function Confirmations(): VNode {
    const [shown, setShown] = useState<{ text: string }>();
    useEffect(() => confirmed.listen((text) => setShown({ text })), []);
    useEffect(() => {
        const timer = setTimeout(() => setShown(undefined), 5000);
        return () => clearTimeout(timer);
    }, [shown]);
    return (
        <div role="status">
            {shown && (
                <p class="toast">
                    <Icon name="good" />
                    {shown.text}
                </p>
            )}
        </div>
    );
}
