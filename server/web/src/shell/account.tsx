import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type ApiError, asApiError, recordsChanged, send } from "../api/client";
import { useClock } from "../core/clock";
import { useSession } from "../core/session";
import { words } from "../core/words";
import { Action } from "../forms/action";
import { Failure } from "../ui/loaded";

export function Account(): VNode {
    const { name, role } = useSession();
    const [error, setError] = useState<ApiError>();
    const signOut = (): Promise<void> =>
        send("delete", "/v1/sessions/current", {}).then(
            () => recordsChanged.raise(),
            (cause) => setError(asApiError(cause)),
        );
    return (
        <div class="account">
            <p>
                <strong>{name}</strong>
                <small>
                    {words(role)} · {useClock().zone} time
                </small>
            </p>
            <Action
                label="Password"
                title="Change your password"
                verb="Change"
                method="post"
                path="/v1/sessions/current/password"
                params={{}}
                hints={{
                    password: { input: "password", autocomplete: "current-password" },
                    new_password: { input: "password", autocomplete: "new-password" },
                }}
                done="Your password is changed."
            />
            <button type="button" onClick={signOut}>
                Sign out
            </button>
            {error && <Failure error={error} />}
        </div>
    );
}
