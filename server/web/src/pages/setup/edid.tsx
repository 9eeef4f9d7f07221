import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ApiError, get, getAll, newIdempotencyKey, recordsChanged, send, urlOf } from "../../api/client";
import { querySchema } from "../../api/description";
import { useGet, useLoad } from "../../api/hooks";
import type { Api } from "../../api/types";
import { count, joined } from "../../core/format";
import { go, link } from "../../core/router";
import { mayCall, useSession } from "../../core/session";
import { words } from "../../core/words";
import { Action, DialogButton } from "../../forms/action";
import { Fields } from "../../forms/fields";
import { Form } from "../../forms/form";
import type { Draft } from "../../forms/values";
import { confirmed } from "../../ui/dialog";
import { type ChosenFile, FileDrop } from "../../ui/file-drop";
import { Card, Page } from "../../ui/layout";
import { Download, Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Notice, Status } from "../../ui/status";
import { Table } from "../../ui/table";
import { EdidView, Findings } from "../panels/edid-view";

function Upload({ id, close }: { id: string; close: () => void }): VNode {
    const schema = querySchema(useSession().description, "post", "/v1/models/{id}/edid");
    const [file, setFile] = useState<ChosenFile>();
    const [draft, setDraft] = useState<Draft>({});
    const [idempotencyKey] = useState(newIdempotencyKey);

    async function submit(): Promise<void> {
        if (!file) throw new ApiError("choose a file first", 422);
        const { version } = await send("post", "/v1/models/{id}/edid", { ...draft, id }, file.content, idempotencyKey);
        confirmed.raise(`Version ${version} is stored as a draft.`);
        recordsChanged.raise();
        go(link(["setup", "edid", id, version]));
    }

    return (
        <Form verb="Store as a draft" submit={submit} cancel={close}>
            {(refusedPointer) => (
                <>
                    <FileDrop file={file} take={setFile}>
                        Raw bytes, a hex dump or Intel HEX.
                    </FileDrop>
                    <Fields {...{ schema, draft, refusedPointer }} change={setDraft} />
                </>
            )}
        </Form>
    );
}

function findingsOf({ findings }: Api["Golden"]): VNode {
    const severities = (["error", "warning"] as const).filter((each) =>
        findings.some(({ severity }) => severity === each),
    );
    return (
        <span class="row">
            {severities.map((each) => (
                <Status key={each} of={each}>
                    {count(findings.filter(({ severity }) => severity === each).length, each)}
                </Status>
            ))}
            {!severities.length && "No error or warning"}
        </span>
    );
}

function Images({ of }: { of: Api["ModelEdids"] }): VNode {
    const upload = mayCall(useSession(), "post", "/v1/models/{id}/edid") && (
        <DialogButton label="Add an image" title={`Add an image for ${of.model}`}>
            {(close) => <Upload id={of.model} close={close} />}
        </DialogButton>
    );
    return (
        <Card title={of.model} hint={of.summary} actions={upload}>
            <Table
                rows={[...of.images].reverse()}
                columns={[
                    [
                        "Image",
                        ({ version }) => <a href={link(["setup", "edid", of.model, version])}>Version {version}</a>,
                    ],
                    ["State", (image) => <Status of={image.state} />],
                    ["For", (image) => image.control_code ?? "All codes"],
                    ["Findings", findingsOf],
                    ["Note", (image) => image.note, "prose"],
                ]}
            />
        </Card>
    );
}

export function GoldensPage(): VNode {
    const all = useLoad("", async () =>
        Promise.all((await getAll("/v1/models", {})).map(({ id }) => get("/v1/models/{id}/edid", { id }))),
    );
    return (
        <Page title="EDID images" hint="Stations program only what is released.">
            <Loaded from={all}>{(models) => models.map((each) => <Images key={each.model} of={each} />)}</Loaded>
        </Page>
    );
}

function Decisions({ image }: { image: Api["GoldenRecord"] }): VNode {
    const params = { id: image.model, version: image.version };
    return (
        <>
            <Download
                href={urlOf("/v1/models/{id}/edid/{version}/file", params)}
                fileName={`${image.model}-${image.version}.bin`}
            >
                Image
            </Download>
            {image.state === "released" ? (
                <Action
                    label="Withdraw"
                    method="post"
                    path="/v1/models/{id}/edid/{version}/withdrawal"
                    params={params}
                    done="The image is withdrawn."
                >
                    Stations stop programming it.
                </Action>
            ) : (
                <Action
                    label="Release"
                    look="primary"
                    method="post"
                    path="/v1/models/{id}/edid/{version}/release"
                    params={params}
                    preview={() => <Findings of={image.findings} />}
                    done="The image is released."
                >
                    Stations will program it from now on.
                </Action>
            )}
        </>
    );
}

export function GoldenPage({ id, part: version }: { id: string; part: string }): VNode {
    const against = Number(version) > 1 ? Number(version) - 1 : undefined;
    const query = useGet("/v1/models/{id}/edid/{version}", { id, version, against });
    const image = query.data;
    return (
        <Page
            title={`EDID of ${id}, version ${version}`}
            badge={image && <Status of={image.state} />}
            hint={image && joined([image.control_code && `For ${image.control_code}`, image.note], ". ")}
            actions={image && <Decisions image={image} />}
        >
            <Loaded from={query}>
                {(image) => (
                    <>
                        {image.unconfirmed && (
                            <Notice tone="warning">Nobody has confirmed this image against a real panel.</Notice>
                        )}
                        <Card title="Findings" hint="Against the standard and the model's datasheet.">
                            <Findings of={image.findings} />
                        </Card>
                        {against && (
                            <Card title={`Changes from version ${against}`}>
                                <Table
                                    rows={image.differences}
                                    empty="There are none."
                                    columns={[
                                        ["Field", (each) => each.field],
                                        ["Was", (each) => each.first, "prose"],
                                        ["Is", (each) => each.second, "prose"],
                                    ]}
                                />
                            </Card>
                        )}
                        <Card title="Content">
                            <EdidView edid={image.decoded} hex={image.hex} />
                        </Card>
                        <Card title="Decisions">
                            <Table
                                rows={image.decisions}
                                empty="It has never been released."
                                columns={[
                                    ["Decision", (each) => words(each.type)],
                                    ["Time", (each) => <Time at={each.recorded_at} />],
                                    ["By", (each) => each.recorded_by],
                                    ["Reason", (each) => each.reason, "prose"],
                                ]}
                            />
                        </Card>
                    </>
                )}
            </Loaded>
        </Page>
    );
}
