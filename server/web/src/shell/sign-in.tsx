import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { send } from "../api/client";
import type { Schema } from "../api/description";
import { Fields, type Hints } from "../forms/fields";
import { Form } from "../forms/form";
import type { Draft } from "../forms/values";
import { Folded } from "../ui/layout";

const CREDENTIALS: Schema = {
    properties: { name: { type: "string" }, password: { type: "string" }, remember: { type: "boolean" } },
};
const HINTS: Hints = {
    name: { autocomplete: "username" },
    password: { input: "password", autocomplete: "current-password" },
    remember: { label: "Keep me signed in", help: "For a wall screen, not a shared computer." },
};

export function Doorway(props: { children: ComponentChildren }): VNode {
    return (
        <main class="doorway">
            <div class="card">
                <h1 class="brand">
                    <img src="assets/icon.svg" alt="" />
                    Panelproof
                </h1>
                {props.children}
            </div>
        </main>
    );
}

export function SignIn({ onSignedIn }: { onSignedIn: () => void }): VNode {
    const [draft, setDraft] = useState<Draft>({ name: "", password: "" });

    async function submit(): Promise<void> {
        await send("post", "/v1/sessions", {}, draft as { name: string; password: string });
        onSignedIn();
    }

    useLayoutEffect(() => {
        document.title = "Sign in · Panelproof";
        document.querySelector("input")?.focus();
    }, []);
    return (
        <>
            <Form verb="Sign in" progress="Checking" submit={submit}>
                {(refusedPointer) => (
                    <Fields schema={CREDENTIALS} hints={HINTS} change={setDraft} {...{ draft, refusedPointer }} />
                )}
            </Form>
            <Folded title="First time here, or lost the password?">
                <p class="muted small">
                    The first user is <code>admin</code>. Its password is in the file <code>admin-password</code> in the
                    server's data folder. An admin sets other passwords, and so does <code>panelproof user set</code>.
                </p>
            </Folded>
        </>
    );
}
