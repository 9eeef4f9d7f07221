import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Icon } from "./icon";

/** A file's bytes as they were when it was chosen, so that what was previewed is what is stored. */
export interface ChosenFile {
    name: string;
    content: Blob;
    /** Differs between two choices of the same file. */
    serial: number;
}

const MAX_FILE_BYTES = 16 * 1024 * 1024;
let choices = 0;

/** Takes a file that is chosen here, or dropped anywhere on the page. */
export function FileDrop(props: {
    file?: ChosenFile;
    take: (file: ChosenFile | undefined) => void;
    children: ComponentChildren;
}): VNode {
    const [isOver, setOver] = useState(false);
    const [refusal, setRefusal] = useState("");

    async function read(file: File | undefined): Promise<void> {
        if (!file) return;
        const isTooLarge = file.size > MAX_FILE_BYTES;
        const bytes = isTooLarge ? undefined : await file.arrayBuffer().catch(() => undefined);
        setRefusal(bytes ? "" : `${file.name} ${isTooLarge ? "is larger than 16 MiB" : "cannot be read"}.`);
        props.take(bytes && { name: file.name, content: new Blob([bytes]), serial: ++choices });
    }

    useEffect(() => {
        const follow = (event: DragEvent): void => {
            if (!event.dataTransfer?.types.includes("Files")) return;
            event.preventDefault();
            setOver(event.type === "dragover");
            if (event.type === "drop") read(event.dataTransfer.files[0]);
        };
        const types = ["dragover", "dragleave", "drop"] as const;
        for (const type of types) addEventListener(type, follow);
        return () => {
            for (const type of types) removeEventListener(type, follow);
        };
    });
    return (
        <label class={isOver ? "file-drop over" : "file-drop"}>
            <Icon name="upload" />
            <strong>{props.file?.name ?? "Drop a file here, or choose one"}</strong>
            <span class="muted small">{props.children}</span>
            {refusal && (
                <span class="status bad" role="alert">
                    {refusal}
                </span>
            )}
            <input
                class="unseen"
                type="file"
                onChange={async ({ currentTarget: input }) => {
                    await read(input.files?.[0]);
                    input.value = "";
                }}
            />
        </label>
    );
}
