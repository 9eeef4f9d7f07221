import type { VNode } from "preact";
import { urlOf } from "../../api/client";
import { useGet } from "../../api/hooks";
import type { Api } from "../../api/types";
import { MtbfChart } from "../../charts/mtbf";
import { BAND_PERCENTILES } from "../../charts/probability";
import { fixed } from "../../core/format";
import { link, useFilters } from "../../core/router";
import { sentence, words } from "../../core/words";
import { CodeFilter, FilterBar, ModelFilter, WithModel } from "../../ui/filters";
import { Card, Empty, Folded, Page } from "../../ui/layout";
import { Download, RunLink } from "../../ui/links";
import { Loaded } from "../../ui/loaded";
import { Notes, Status } from "../../ui/status";
import { Table } from "../../ui/table";
import { LampLife, LampsLeftOut, LampUnits } from "./lamps";
import { LifeFits } from "./life";
import { ControlCodes, MtbfEvidence, MtbfFigures } from "./mtbf";

/** A model, and perhaps one of its control codes. */
type Subject = { id: string; control_code: string | undefined };

function History({ of, confidence }: { of: Subject; confidence: number }): VNode {
    return (
        <Loaded from={useGet("/v1/models/{id}/mtbf/history", of)}>
            {({ items, claim_hours }) =>
                items.length ? (
                    <MtbfChart points={items} claimHours={claim_hours} confidence={confidence} />
                ) : (
                    <Empty>
                        No powered hours are on record.{" "}
                        <a href={link(["reliability", "design"], { target: claim_hours })}>Design a test</a>, then{" "}
                        <a href={link(["lab", "requests"], { model: of.id })}>request it</a>.
                    </Empty>
                )
            }
        </Loaded>
    );
}

function Mtbf({ of }: { of: Subject }): VNode {
    return (
        <Loaded from={useGet("/v1/models/{id}/mtbf", of)}>
            {(mtbf) => (
                <>
                    <Card
                        title="MTBF"
                        actions={
                            <Download href={urlOf("/v1/models/{id}/mtbf/history", { ...of, format: "csv" })}>
                                CSV
                            </Download>
                        }
                    >
                        <MtbfFigures mtbf={mtbf} />
                        <History of={of} confidence={mtbf.confidence} />
                        <Folded title="What was counted, what was left out, and how">
                            <MtbfEvidence mtbf={mtbf} />
                        </Folded>
                    </Card>
                    {mtbf.by_control_code.length > 1 && (
                        <Card title="Control codes">
                            <ControlCodes mtbf={mtbf} />
                        </Card>
                    )}
                </>
            )}
        </Loaded>
    );
}

function Life({ of }: { of: Subject }): VNode {
    return (
        <Card title="Life distribution" actions={<Download href={urlOf("/v1/models/{id}/life.csv", of)}>CSV</Download>}>
            <Loaded from={useGet("/v1/models/{id}/life", { ...of, percentile: BAND_PERCENTILES })} what="Fitting">
                {(life) => (
                    <>
                        <LifeFits life={life} timeUnit="h" />
                        <Notes texts={life.notes} />
                    </>
                )}
            </Loaded>
        </Card>
    );
}

function Lamps({ of }: { of: Subject }): VNode {
    return (
        <Card title="Lamp life" actions={<Download href={urlOf("/v1/models/{id}/readouts.csv", of)}>CSV</Download>}>
            <Loaded from={useGet("/v1/models/{id}/lamp-life", { ...of, curves: true })} what="Projecting">
                {(lamps) => (
                    <>
                        <LampLife lamps={lamps} />
                        {lamps.units.length + lamps.left_out.length > 0 && (
                            <Folded title="Each lamp, and what was left out">
                                <LampUnits lamps={lamps} />
                                <LampsLeftOut lamps={lamps} />
                            </Folded>
                        )}
                    </>
                )}
            </Loaded>
        </Card>
    );
}

function Qualification({ of }: { of: Subject }): VNode {
    const query = useGet("/v1/models/{id}/qualification", of);
    const runs = (test: Api["TestStanding"]): VNode | null =>
        test.runs.length ? (
            <span class="row">
                {test.runs.map(({ run }) => (
                    <RunLink key={run} id={run} />
                ))}
            </span>
        ) : null;
    return (
        <Card title="Qualification" actions={query.data && <Status of={query.data.status} />}>
            <Loaded from={query}>
                {({ tests, dropped_tests }) => (
                    <Table
                        rows={[
                            ...tests,
                            ...dropped_tests.map((test) => ({
                                ...test,
                                name: `${test.name ?? words(test.test)}, no longer in the plan`,
                            })),
                        ]}
                        columns={[
                            ["Test", (test) => test.name ?? words(test.test)],
                            ["Status", (test) => <Status of={test.status} />],
                            ["Panels needed", (test) => fixed(test.sample_size), "number"],
                            ["Passed", (test) => fixed(test.passed_panels), "number"],
                            ["Failed", (test) => fixed(test.failed_panels), "number"],
                            ["Runs", runs, "prose"],
                            ["Missing", (test) => test.missing && sentence(test.missing), "prose"],
                        ]}
                    />
                )}
            </Loaded>
        </Card>
    );
}

function Claims({ of }: { of: Subject }): VNode {
    const model = useGet("/v1/models/{id}", { id: of.id });
    const actions = (
        <FilterBar>
            <ModelFilter fallback={of.id} />
            <CodeFilter model={of.id} />
            <a class="button" href={link(["reports", "draft"], { model: of.id, control_code: of.control_code })}>
                Report
            </a>
        </FilterBar>
    );
    return (
        <Page title={`Claims of ${of.id}`} hint={model.data?.description} actions={actions}>
            <Loaded from={model}>
                {({ claims }) => (
                    <>
                        <Mtbf of={of} />
                        <Life of={of} />
                        {claims.lamp_life && <Lamps of={of} />}
                        <Qualification of={of} />
                    </>
                )}
            </Loaded>
        </Page>
    );
}

export function ClaimsPage(): VNode {
    const { control_code } = useFilters();
    return <WithModel>{(id) => <Claims of={{ id, control_code }} />}</WithModel>;
}
