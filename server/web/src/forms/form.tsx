import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { ApiError, asApiError } from "../api/client";
import { Failure, Progress } from "../ui/loaded";

function reveal(control: HTMLElement | null | undefined): void {
    for (let group = control?.closest("details"); group; group = group.parentElement?.closest("details"))
        group.open = true;
    control?.focus();
}

/** A half-typed time or number reads as blank, and so would be stored as "now" or as a default. */
function findUnreadable(form: HTMLFormElement): ApiError | undefined {
    const input = [...form.querySelectorAll("input")].find((each) => each.validity.badInput);
    const label = input?.labels?.[0]?.textContent;
    return input && new ApiError(`${label} is incomplete or cannot be read`, 422, input.name);
}

interface FormProps {
    verb: string;
    /** Said while the server works. */
    progress?: string;
    disabled?: boolean;
    submit: () => Promise<void> | void;
    cancel?: () => void;
    children: (refusedPointer?: string) => ComponentChildren;
}

/** Submits once at a time, shows a refusal in the server's words, and moves to the field that it names. */
export function Form({ verb, progress = "Saving", disabled, submit, cancel, children }: FormProps): VNode {
    const [error, setError] = useState<ApiError>();
    const [isBusy, setBusy] = useState(false);
    const isSending = useRef(false);

    async function onSubmit(event: Event): Promise<void> {
        const form = event.currentTarget as HTMLFormElement;
        event.preventDefault();
        if (isSending.current) return;
        isSending.current = true;
        setBusy(true);
        setError(undefined);
        try {
            const unreadable = findUnreadable(form);
            if (unreadable) throw unreadable;
            await submit();
        } catch (cause) {
            const refusal = asApiError(cause);
            const name = CSS.escape(refusal.pointer ?? "none");
            const control = form.querySelector<HTMLInputElement>(`[name=${name}], [data-name=${name}]`);
            const label = control?.labels?.[0]?.textContent;
            const message = label ? refusal.message.replace(/^[a-z]\S*(?= (is|has) )/, () => label) : refusal.message;
            setError(new ApiError(message, refusal.status, refusal.pointer));
            reveal(control);
        }
        isSending.current = false;
        setBusy(false);
    }

    return (
        <form noValidate onSubmit={onSubmit}>
            <div class="form-body">{children(error?.pointer)}</div>
            {error && <Failure error={error} />}
            <div class="form-foot">
                {isBusy && <Progress what={progress} />}
                {cancel && (
                    <button type="button" onClick={cancel}>
                        Cancel
                    </button>
                )}
                <button type="submit" class="primary" disabled={disabled} aria-disabled={isBusy}>
                    {verb}
                </button>
            </div>
        </form>
    );
}
