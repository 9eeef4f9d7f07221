import type { VNode } from "preact";
import { ApiError, get, keepRefusal, urlOf } from "../../api/client";
import { useGet, useLoad } from "../../api/hooks";
import type { Api } from "../../api/types";
import { exact, fixed, joined, share } from "../../core/format";
import { link } from "../../core/router";
import { quantityOf, sentence, words } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import { Card, Columns, Empty, Facts, Page, Stack } from "../../ui/layout";
import { Download } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Status } from "../../ui/status";
import { Table } from "../../ui/table";
import { conditionsOf } from "../lab/test-words";
import { ShippingTerms } from "./shipping-terms";

type Model = Api["ModelRevision"];

function Description({ model }: { model: Model }): VNode {
    const { display, datasheet, identity, claims } = model;
    const lamp = claims.lamp_life;
    return (
        <Card title="Datasheet">
            <Facts
                of={[
                    [
                        "Source",
                        datasheet && joined([datasheet.maker, datasheet.version, datasheet.status, datasheet.date]),
                    ],
                    ["Resolution", `${display.width_px} × ${display.height_px} px`],
                    ["Diagonal", exact(display.diagonal_mm, "mm")],
                    ["Backlight", display.backlight.toUpperCase()],
                    [
                        "Serials",
                        joined([
                            identity.serial.format.toUpperCase(),
                            identity.serial.part_number,
                            identity.serial.prefix,
                        ]),
                    ],
                    ["MTBF claim", `${exact(claims.mtbf.hours, "h")} at ${share(claims.mtbf.confidence)} confidence`],
                    [
                        "Lamp-life claim",
                        lamp &&
                            `${exact(lamp.hours, "h")}, as B${lamp.percentile} to ${share(lamp.threshold)} at ${exact(lamp.temperature_c, "°C")}`,
                    ],
                    [
                        "Not from the datasheet",
                        lamp?.ours &&
                            `The lamp-life claim's ${lamp.ours.map((name) => quantityOf(name).label.toLowerCase()).join(", ")}`,
                    ],
                ]}
            />
            <Table
                rows={identity.control_codes}
                columns={[
                    ["Control codes", (code) => <span class="code">{code.pattern}</span>],
                    ["H/W", (code) => code.hw_revision],
                    [
                        "Parts",
                        (code) =>
                            code.components?.map((part) => `${words(part.kind)}: ${part.name}`).join("; ") || null,
                        "prose",
                    ],
                ]}
            />
        </Card>
    );
}

function Limits({ model }: { model: Model }): VNode {
    const groups: [string, Api["Limit"][]][] = [
        ...Object.entries(model.limits ?? {}),
        ["absolute_ratings", model.ratings ?? []],
    ];
    const rows = groups.flatMap(([group, limits]) =>
        limits.map((limit, i) => ({ ...limit, group: i ? "" : words(group) })),
    );
    const cell = (name: "min" | "typical" | "max") => (limit: Api["Limit"]) =>
        exact(limit[name], quantityOf(limit.quantity).unit);
    const remarks = (limit: Api["Limit"]): VNode => (
        <>
            {limit.tbd && <Status tone="open">Open in the datasheet</Status>}{" "}
            {joined(
                [
                    limit.condition,
                    limit.warn_above !== undefined &&
                        `warns above ${exact(limit.warn_above, quantityOf(limit.quantity).unit)}`,
                ],
                "; ",
            )}
        </>
    );
    return (
        <Card title="Limits">
            <Table
                rows={rows}
                empty="It has no limits, so measurements are recorded but not judged. Edit the model to add them."
                columns={[
                    ["Group", (limit) => <strong>{limit.group}</strong>],
                    ["Quantity", (limit) => <span title={limit.quantity}>{quantityOf(limit.quantity).label}</span>],
                    ["Minimum", cell("min"), "number"],
                    ["Typical", cell("typical"), "number"],
                    ["Maximum", cell("max"), "number"],
                    ["Condition", remarks, "prose"],
                ]}
            />
        </Card>
    );
}

const CLIMATE = ["temperature_c", "tolerance_c"];
const SWITCHING = ["cycles", "on_seconds", "off_seconds"];
const FIELDS_OF_KIND: Record<string, string[]> = {
    steady: [...CLIMATE, "humidity_pct", "tolerance_humidity_pct", "hours", "extendable"],
    thermal_cycle: ["low_c", "high_c", "tolerance_c", "dwell_minutes", "transfer_minutes", "cycles"],
    power_cycle: [...CLIMATE, ...SWITCHING, "hours"],
    start: [...CLIMATE, ...SWITCHING, "soak_minutes"],
    vibration: ["acceleration_g", "min_frequency_hz", "max_frequency_hz", "minutes_per_axis"],
    shock: ["acceleration_g", "pulse_ms", "pulses_per_side"],
    esd: ["contact_kv", "air_kv", "performance_class"],
};
const PLAN_HINTS: Hints = {
    tests: {
        itemFields: ({ kind }) => [
            "test",
            "name",
            "kind",
            "powered",
            ...(FIELDS_OF_KIND[String(kind)] ?? []),
            "sample_size",
            "destructive",
            "note",
        ],
    },
};

function TestPlan({ id }: { id: string }): VNode {
    const query = useLoad(id, () => get("/v1/models/{id}/plan", { id }).catch(keepRefusal));
    const plan = query.data instanceof ApiError ? undefined : query.data;
    const edit = query.data && (
        <Action
            label="Edit"
            title={`The test plan of ${id}`}
            verb="Save"
            wide
            method="put"
            path="/v1/models/{id}/plan"
            params={{ id }}
            initial={plan}
            without={["model"]}
            hints={PLAN_HINTS}
            done="The test plan is stored."
        />
    );
    return (
        <Card title="Test plan" hint={plan && `Revision ${plan.revision}`} actions={edit}>
            <Loaded from={query}>
                {(found) =>
                    found instanceof ApiError ? (
                        <Empty>{sentence(found.message)}</Empty>
                    ) : (
                        <Table
                            rows={found.tests}
                            columns={[
                                ["Test", (test) => test.name ?? words(test.test)],
                                ["Conditions", conditionsOf, "prose"],
                                ["Panels", (test) => fixed(test.sample_size), "number"],
                                ["Note", (test) => test.note, "prose"],
                            ]}
                        />
                    )
                }
            </Loaded>
        </Card>
    );
}

function Route({ id }: { id: string }): VNode {
    const query = useGet("/v1/models/{id}/route", { id });
    const isDefault = query.data?.model === "*";
    const edit = query.data && (
        <Action
            label="Edit"
            title={`The route of ${id}`}
            verb="Save"
            wide
            method="put"
            path="/v1/models/{id}/route"
            params={{ id }}
            initial={query.data}
            without={["model"]}
            done="The route is stored."
        >
            {isDefault && `Saving gives ${id} a route of its own, which no longer follows the default one.`}
        </Action>
    );
    return (
        <Card title="Route on the line" hint={isDefault && "The default route."} actions={edit}>
            <Loaded from={query}>
                {({ steps }) => (
                    <Table
                        rows={steps}
                        columns={[
                            ["Step", (step) => step.name ?? words(step.step)],
                            [
                                "Records",
                                (step) =>
                                    [...step.components, ...step.measurements]
                                        .map((name) => quantityOf(name).label)
                                        .join(", ") || null,
                                "prose",
                            ],
                            ["Retests", (step) => fixed(step.max_retests), "number"],
                        ]}
                    />
                )}
            </Loaded>
        </Card>
    );
}

export function ModelPage({ id }: { id: string }): VNode {
    const query = useGet("/v1/models/{id}", { id });
    const model = query.data;
    const actions = model && (
        <>
            <Download href={urlOf("/v1/models/{id}", { id })} fileName={`${id}.json`}>
                JSON
            </Download>
            <a class="button" href={link(["reliability"], { model: id })}>
                Claims
            </a>
            <Action
                label="Edit"
                title={`Edit ${id}`}
                verb="Save"
                look="primary"
                wide
                method="put"
                path="/v1/models/{id}"
                params={{ id }}
                initial={model}
                without={["id"]}
                done="The model is saved."
            />
        </>
    );
    return (
        <Page
            title={id}
            hint={model && joined([model.description, `Revision ${model.revision}`], ". ")}
            actions={actions}
        >
            <Loaded from={query}>
                {(model) => (
                    <>
                        <Columns>
                            <Description model={model} />
                            <Stack>
                                <Route id={id} />
                                <ShippingTerms id={id} />
                            </Stack>
                        </Columns>
                        <TestPlan id={id} />
                        <Card title="Notes" hint="Where the datasheet is unclear, and how it was read.">
                            <Table
                                rows={model.notes ?? []}
                                empty="There are none."
                                columns={[
                                    ["About", (note) => quantityOf(note.about).label],
                                    ["Note", (note) => note.text, "prose"],
                                ]}
                            />
                        </Card>
                        <Limits model={model} />
                    </>
                )}
            </Loaded>
        </Page>
    );
}
