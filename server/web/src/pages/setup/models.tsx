import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ApiError, recordsChanged, send } from "../../api/client";
import { exact, share } from "../../core/format";
import { go, link } from "../../core/router";
import { mayCall, useSession } from "../../core/session";
import { Action, DialogButton } from "../../forms/action";
import { Form } from "../../forms/form";
import { confirmed } from "../../ui/dialog";
import { type ChosenFile, FileDrop } from "../../ui/file-drop";
import { Card, Page } from "../../ui/layout";
import { ModelLink } from "../../ui/links";
import { ListTable } from "../../ui/table";

function ModelFile({ close }: { close: () => void }): VNode {
    const [file, setFile] = useState<ChosenFile>();

    async function submit(): Promise<void> {
        if (!file) throw new ApiError("choose a file first", 422);
        const model = await send("post", "/v1/models", {}, file.content);
        confirmed.raise(`${model.id} is added.`);
        recordsChanged.raise();
        go(link(["setup", "models", model.id]));
    }

    return (
        <Form verb="Add" submit={submit} cancel={close}>
            {() => (
                <FileDrop file={file} take={setFile}>
                    A model's JSON. Download a similar model's, and edit that.
                </FileDrop>
            )}
        </Form>
    );
}

export function ModelsPage(): VNode {
    const actions = mayCall(useSession(), "post", "/v1/models") && (
        <>
            <DialogButton label="Add from a file">{(close) => <ModelFile close={close} />}</DialogButton>
            <Action
                label="Add a model"
                verb="Add"
                look="primary"
                wide
                method="post"
                path="/v1/models"
                params={{}}
                without={["reason"]}
                done="The model is added. Give it a test plan next."
                onDone={(model) => go(link(["setup", "models", model.id]))}
            />
        </>
    );
    return (
        <Page title="Models" actions={actions}>
            <Card title="Catalogue">
                <ListTable
                    path="/v1/models"
                    params={{}}
                    empty="There is no model yet. An engineer adds one from its datasheet."
                    columns={[
                        ["Model", (model) => <ModelLink id={model.id} />],
                        ["Description", (model) => model.description, "prose"],
                        [
                            "MTBF claim",
                            ({ claims: { mtbf } }) => `${exact(mtbf.hours, "h")} at ${share(mtbf.confidence)}`,
                            "number",
                        ],
                        ["Lamp-life claim", ({ claims }) => exact(claims.lamp_life?.hours, "h"), "number"],
                        ["Revision", (model) => model.revision, "number"],
                    ]}
                />
            </Card>
        </Page>
    );
}
