import type { VNode } from "preact";
import { urlOf } from "../../api/client";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { count, fixed, joined } from "../../core/format";
import { useFilters } from "../../core/router";
import { words } from "../../core/words";
import { asWords, ChoiceFilter, FilterBar, InputFilter, ModelFilter } from "../../ui/filters";
import { Card, Columns, Empty, Facts, Page, Stack } from "../../ui/layout";
import { Download, ModelLink, PackageLink, PanelLink, Time } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Status } from "../../ui/status";
import { ListTable } from "../../ui/table";
import { Label } from "./label";
import { Timeline } from "./timeline";

function fillOf(of: Api["Package"]): string {
    return `${fixed(of.count)} of ${count(of.capacity, of.kind === "carton" ? "panel" : "carton")}`;
}

function shipmentOf(of: Api["Package"]): string | null {
    return of.shipment && `${of.shipment} to ${of.customer}`;
}

export function PackagesPage(): VNode {
    const { model, kind, state, shipment } = useFilters();
    const filters = (
        <FilterBar>
            <ModelFilter />
            <ChoiceFilter name="kind" options={asWords(["carton", "pallet"])} />
            <ChoiceFilter name="state" options={asWords(["open", "closed", "shipped"])} />
            <InputFilter name="shipment" />
        </FilterBar>
    );
    return (
        <Page title="Cartons and pallets">
            <Card title="Newest first" actions={filters}>
                <ListTable
                    path="/v1/packages"
                    params={{ model, kind, state, shipment, newest_first: true }}
                    empty="None fits. A station fills them with panelproof-station pack."
                    columns={[
                        ["SSCC", (each) => <PackageLink sscc={each.sscc} />],
                        ["Kind", (each) => words(each.kind)],
                        ["Of", (each) => joined([each.model, ...each.control_codes], " ")],
                        ["Holds", fillOf, "number"],
                        ["State", (each) => <Status of={each.state} />],
                        ["Shipment", shipmentOf, "prose"],
                    ]}
                />
            </Card>
        </Page>
    );
}

function Contents({ of }: { of: Api["PackageWithHistory"] }): VNode {
    const list = <Download href={urlOf("/v1/packing-list", { scan: of.sscc, format: "csv" })}>Packing list</Download>;
    return (
        <Card title="Contents" hint={fillOf(of)} actions={list}>
            <ul class="checks">
                {of.contents.map((name) => (
                    <li key={name}>
                        {of.kind === "carton" ? <PanelLink serial={name} /> : <PackageLink sscc={name} />}
                    </li>
                ))}
            </ul>
        </Card>
    );
}

export function PackagePage({ id }: { id: string }): VNode {
    const query = useGet("/v1/packages/{sscc}", { sscc: id });
    const found = query.data;
    return (
        <Page title={found ? `${words(found.kind)} ${found.sscc}` : id} badge={found && <Status of={found.state} />}>
            <Loaded from={query}>
                {(of) => (
                    <Columns>
                        <Stack>
                            <Card title="Identity">
                                <Facts
                                    of={[
                                        ["Model", <ModelLink id={of.model} />],
                                        ["Control codes", of.control_codes.join(", ")],
                                        ["Panels", fixed(of.panels)],
                                        ["Closed", of.closed_at && <Time at={of.closed_at} />],
                                        ["Pallet", of.pallet && <PackageLink sscc={of.pallet} />],
                                        ["Shipment", shipmentOf(of)],
                                    ]}
                                />
                            </Card>
                            <Contents of={of} />
                            <Card title="Label">
                                {of.state === "open" ? (
                                    <Empty>It gets its label when it is closed.</Empty>
                                ) : (
                                    <Label
                                        scan={of.sscc}
                                        urlAs={(format) =>
                                            urlOf("/v1/packages/{sscc}/label", { sscc: of.sscc, format })
                                        }
                                    />
                                )}
                            </Card>
                        </Stack>
                        <Card title="Timeline">
                            <Timeline of={of.history} />
                        </Card>
                    </Columns>
                )}
            </Loaded>
        </Page>
    );
}
