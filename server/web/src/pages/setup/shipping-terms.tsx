import type { VNode } from "preact";
import { useAll, useGet } from "../../api/hooks";
import { fixed, joined } from "../../core/format";
import { words } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import type { Draft } from "../../forms/values";
import { asCodes } from "../../ui/filters";
import { Card, Facts } from "../../ui/layout";
import { Loaded } from "../../ui/loaded";

/** A panel's label takes these from its records. */
const RECORDED_FIELDS = ["model", "control_code", "serial", "serial_text", "week", "hw_revision"];

function useTermsHints(draft: Draft): Hints {
    const templates = useAll("/v1/label-templates", {}).data?.filter(({ fields }) => !fields.includes("sscc")) ?? [];
    const fields = templates.find(({ name }) => name === draft.label_template)?.fields ?? [];
    return {
        label_template: { options: asCodes(templates.map(({ name }) => name)) },
        label_values: {
            members: fields.filter((field) => !RECORDED_FIELDS.includes(field)),
            help: "Used where the records have none.",
        },
    };
}

export function ShippingTerms({ id }: { id: string }): VNode {
    const query = useGet("/v1/models/{id}/shipping", { id });
    const edit = query.data && (
        <Action
            label="Edit"
            title={`Labels and packing of ${id}`}
            verb="Save"
            wide
            method="put"
            path="/v1/models/{id}/shipping"
            params={{ id }}
            initial={query.data}
            hints={useTermsHints}
            done="The terms are stored."
        />
    );
    return (
        <Card title="Labels and packing" actions={edit}>
            <Loaded from={query}>
                {(terms) => (
                    <Facts
                        of={[
                            ["Shipping label", terms.label_template],
                            ...Object.entries(terms.label_values ?? {}).map(([name, value]): [string, string] => [
                                words(name),
                                String(value),
                            ]),
                            ["New serials", terms.serials?.pattern],
                            ["Panels in a carton", fixed(terms.panels_per_carton)],
                            [
                                "Cartons on a pallet",
                                joined([fixed(terms.cartons_per_layer), fixed(terms.layers)], " × "),
                            ],
                        ]}
                    />
                )}
            </Loaded>
        </Card>
    );
}
