import type { VNode } from "preact";
import { getAll } from "../../api/client";
import type { Api } from "../../api/types";
import { words } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import { Card, Page } from "../../ui/layout";
import { Time } from "../../ui/links";
import { Secret } from "../../ui/secret";
import { Status } from "../../ui/status";
import { ListTable } from "../../ui/table";

const PASSWORD: Hints = { password: { input: "password", autocomplete: "new-password" } };

function Users(): VNode {
    const edit = (user: Api["User"]): VNode => (
        <Action
            label="Edit"
            title={`Edit ${user.name}`}
            verb="Save"
            look="small"
            method="put"
            path="/v1/users/{name}"
            params={{ name: user.name }}
            initial={user}
            latest={async () => (await getAll("/v1/users", {})).find(({ id }) => id === user.id)}
            hints={PASSWORD}
            done={`${user.name} is changed.`}
        />
    );
    return (
        <Card
            title="Users"
            hint="People, who sign in here."
            actions={
                <Action
                    label="Add a user"
                    verb="Add"
                    method="post"
                    path="/v1/users"
                    params={{}}
                    hints={PASSWORD}
                    done="The user is added."
                />
            }
        >
            <ListTable
                path="/v1/users"
                params={{}}
                keyOf={(user) => user.id}
                columns={[
                    ["Name", (user) => user.name, "prose"],
                    ["Role", (user) => words(user.role)],
                    ["Added", (user) => <Time at={user.created_at} />],
                    [
                        "State",
                        (user) => (
                            <Status tone={user.disabled ? "paused" : "good"}>
                                {user.disabled ? "Disabled" : "Active"}
                            </Status>
                        ),
                    ],
                    ["Actions", edit, "actions"],
                ]}
            />
        </Card>
    );
}

function Tokens(): VNode {
    const issue = (
        <Action
            label="Issue a token"
            verb="Issue"
            method="post"
            path="/v1/tokens"
            params={{}}
            outcome={({ name, token }) => <Secret of={`The token of ${name}`} value={token ?? ""} />}
            done="The token is issued."
        />
    );
    const revoke = ({ id, name, revoked_at }: Api["Token"]): VNode | string =>
        revoked_at ? (
            ""
        ) : (
            <Action
                label="Revoke"
                title={`Revoke ${name}`}
                look="small"
                method="delete"
                path="/v1/tokens/{id}"
                params={{ id }}
                done={`${name} is revoked.`}
            >
                Whatever uses this token is refused from now on.
            </Action>
        );
    return (
        <Card title="Tokens" hint="Programs, stations and outside dashboards." actions={issue}>
            <ListTable
                path="/v1/tokens"
                params={{ newest_first: true }}
                keyOf={(token) => token.id}
                columns={[
                    ["Name", (token) => token.name, "prose"],
                    ["Role", (token) => words(token.role)],
                    ["Issued", (token) => <Time at={token.created_at} />],
                    ["By", (token) => token.created_by],
                    [
                        "State",
                        (token) => (
                            <Status tone={token.revoked_at ? "plain" : "good"}>
                                {token.revoked_at ? "Revoked" : "Active"}
                            </Status>
                        ),
                    ],
                    ["Actions", revoke, "actions"],
                ]}
            />
        </Card>
    );
}

export function AccessPage(): VNode {
    return (
        <Page
            title="Users and tokens"
            hint="A viewer reads; a station also records; an engineer also plans, corrects and issues; an admin also gives access."
        >
            <Users />
            <Tokens />
        </Page>
    );
}
