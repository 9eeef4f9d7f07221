// A button that opens a form for one write of the API. It is offered only to the roles that may make that write.
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { asApiError, newIdempotencyKey, recordsChanged, send } from "../api/client";
import { bodySchema } from "../api/description";
import type { Body, Method, Params, PathOf, Reply } from "../api/types";
import { useClock } from "../core/clock";
import { joined } from "../core/format";
import { mayCall, useSession } from "../core/session";
import { confirmed, Dialog } from "../ui/dialog";
import { Fields, type Hints } from "./fields";
import { Form } from "./form";
import { bodyOf, type Draft } from "./values";

type Write = Exclude<Method, "get">;
type FieldName<M extends Write, P extends PathOf<M>> = keyof Body<M, P> & string;

export interface ActionProps<M extends Write, P extends PathOf<M>> {
    label: string;
    /** Of the form; the label by default. */
    title?: string;
    /** On the button that submits; the label by default. */
    verb?: string;
    look?: "primary" | "small";
    method: M;
    path: P;
    params: Params<M, P>;
    /** The form starts from this. What it does not show is sent as it is here, a document's `revision` included. */
    initial?: { [K in keyof Body<M, P>]?: unknown };
    /** For a record without revisions: gives it as it now is, so that only what was edited here is changed. */
    latest?: () => Promise<object | undefined>;
    /** All by default, but for `without`. */
    fields?: FieldName<M, P>[] | ((draft: Draft) => FieldName<M, P>[]);
    without?: FieldName<M, P>[];
    /** A function is called as a hook, and only while the form is open. */
    hints?: Hints | ((draft: Draft) => Hints);
    wide?: boolean;
    progress?: string;
    /** Says what was done. */
    done: string;
    onDone?: (reply: Reply<M, P>) => void;
    /** Shown until it is dismissed, such as a secret that is given once. */
    outcome?: (reply: Reply<M, P>) => ComponentChildren;
    /** Shown below the fields. */
    preview?: (body: Body<M, P>) => ComponentChildren;
    children?: ComponentChildren;
}

/** The page behind the form is out of date, and a form opened anew should start from what is now stored. */
function reloadAfterConflict(cause: unknown): never {
    if (asApiError(cause).status === 409) recordsChanged.raise();
    throw cause;
}

function ActionForm<M extends Write, P extends PathOf<M>>(props: ActionProps<M, P> & { close: () => void }): VNode {
    const { method, path, params, fields, without = [] } = props;
    const schema = bodySchema(useSession().description, method, path);
    const clock = useClock();
    const [draft, setDraft] = useState<Draft>(props.initial ?? {});
    const [outcome, setOutcome] = useState<ComponentChildren>();
    // One key for all tries, so that sending again after a lost reply stores nothing twice.
    const [idempotencyKey] = useState(newIdempotencyKey);
    const hints = typeof props.hints === "function" ? props.hints(draft) : props.hints;
    const names: string[] =
        (typeof fields === "function" ? fields(draft) : fields) ??
        Object.keys(schema?.properties ?? {}).filter((name) => !["revision", ...without].includes(name));
    const [start] = useState<Draft>(draft);
    const shown = Object.fromEntries(names.map((name) => [name, draft[name]]));
    const body = (schema && bodyOf(schema, { ...start, ...shown }, clock)) as Body<M, P>;

    async function submit(): Promise<void> {
        const edits = Object.fromEntries(Object.entries(shown).filter(([name, value]) => value !== start[name]));
        const latest = await props.latest?.();
        const merged = latest && schema ? (bodyOf(schema, { ...latest, ...edits }, clock) as Body<M, P>) : body;
        const reply = await send(method, path, params, merged, idempotencyKey).catch(reloadAfterConflict);
        if (props.outcome) setOutcome(props.outcome(reply));
        else props.close();
        confirmed.raise(props.done);
        props.onDone?.(reply);
        recordsChanged.raise();
    }

    if (outcome)
        return (
            <Form key="outcome" verb="Close" submit={props.close}>
                {() => outcome}
            </Form>
        );
    return (
        <Form verb={props.verb ?? props.label} progress={props.progress} submit={submit} cancel={props.close}>
            {(refusedPointer) => (
                <>
                    {props.children && <p class="muted">{props.children}</p>}
                    {schema && <Fields {...{ schema, draft, names, hints, refusedPointer }} change={setDraft} />}
                    {props.preview?.(body)}
                </>
            )}
        </Form>
    );
}

/** A button and its dialog, whose content exists only while it is open. */
export function DialogButton(props: {
    label: string;
    title?: string;
    look?: "primary" | "small";
    wide?: boolean;
    children: (close: () => void) => ComponentChildren;
}): VNode {
    const [isOpen, setOpen] = useState(false);
    const close = (): void => setOpen(false);
    return (
        <>
            <button type="button" class={joined([props.look])} title={props.title} onClick={() => setOpen(true)}>
                {props.label}
            </button>
            {isOpen && (
                <Dialog title={props.title ?? props.label} wide={props.wide} close={close}>
                    {props.children(close)}
                </Dialog>
            )}
        </>
    );
}

export function Action<M extends Write, P extends PathOf<M>>(props: ActionProps<M, P>): VNode | null {
    if (!mayCall(useSession(), props.method, props.path)) return null;
    return (
        <DialogButton label={props.label} title={props.title} look={props.look} wide={props.wide}>
            {(close) => <ActionForm {...props} close={close} />}
        </DialogButton>
    );
}
