// A dropped table and its analysis. Nothing is stored.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ApiError, keepRefusal, send } from "../../api/client";
import { useLoad } from "../../api/hooks";
import type { Api } from "../../api/types";
import { BAND_PERCENTILES } from "../../charts/probability";
import { figure, fixed, share } from "../../core/format";
import { type Filters, useFilters } from "../../core/router";
import type { Hints } from "../../forms/fields";
import { pick, QueryForm } from "../../forms/query-form";
import { type ChosenFile, FileDrop } from "../../ui/file-drop";
import { ChoiceFilter, FilterBar, type Option } from "../../ui/filters";
import { Card, Folded, Headlines, Page } from "../../ui/layout";
import { Loaded } from "../../ui/loaded";
import { LampLife, LampUnits } from "./lamps";
import { LifeFits } from "./life";

const LIFE_OPTIONS = ["confidence", "use", "shape", "failed_value", "decimal", "encoding"] as const;
const LAMP_OPTIONS = [
    "claim",
    "threshold",
    "percentile",
    "confidence",
    "use_temperature_c",
    "path",
    "decimal",
    "encoding",
] as const;
const HINTS: Hints = { claim: { label: "Claim (h)" }, use: { label: "Condition of use" } };
const KINDS: Option[] = [
    ["life", "Life data"],
    ["lamps", "Luminance readings"],
];

type Analysis = { life: Api["LifeReport"] } | { lamps: Api["LampReport"] };

/** Readings come first, since their hours could also pass for failure times. */
async function analyse({ content }: ChosenFile, filters: Filters): Promise<Analysis> {
    const life = async (): Promise<Analysis> => ({
        life: await send(
            "post",
            "/v1/analyses/life",
            { ...pick(filters, LIFE_OPTIONS), percentile: BAND_PERCENTILES },
            content,
        ),
    });
    const lamps = async (): Promise<Analysis> => ({
        lamps: await send("post", "/v1/analyses/lamp-life", { ...pick(filters, LAMP_OPTIONS), curves: true }, content),
    });
    if (filters.kind) return filters.kind === "lamps" ? lamps() : life();
    if (!(await mayHoldReadings(content))) return life();
    const readings = await lamps().catch(keepRefusal);
    if (readings instanceof ApiError)
        throw new ApiError(`read as luminance readings: ${readings.message}`, readings.status);
    return readings;
}

/** By its first lines. UTF-16 has a zero beside each of these letters. */
async function mayHoldReadings(content: Blob): Promise<boolean> {
    const beginning = (await content.slice(0, 2048).text()).replaceAll("\0", "");
    return /\b(luminance|value)/i.test(beginning) && /\bhours?\b|\(h\)/i.test(beginning);
}

function Life({ life }: { life: Api["LifeReport"] }): VNode {
    const { mtbf } = life;
    return (
        <Card title="Life distribution" hint="Times are in the file's own unit.">
            <Headlines
                of={[
                    ["Units", fixed(life.units)],
                    ["Failures", fixed(life.failures)],
                    [
                        "Weibull shape",
                        figure(life.weibull?.shape, "", 3),
                        life.weibull && `scale ${figure(life.weibull.scale)}`,
                    ],
                    [
                        "MTBF, lower bound",
                        figure(mtbf?.lower_bound_hours),
                        mtbf && `at ${share(mtbf.confidence)}, if the failure rate is constant`,
                    ],
                ]}
            />
            <LifeFits life={life} timeUnit="" />
        </Card>
    );
}

function Options({ ofLamps }: { ofLamps: boolean }): VNode {
    return ofLamps ? (
        <QueryForm method="post" path="/v1/analyses/lamp-life" names={LAMP_OPTIONS} hints={HINTS} verb="Apply" />
    ) : (
        <QueryForm method="post" path="/v1/analyses/life" names={LIFE_OPTIONS} hints={HINTS} verb="Apply" />
    );
}

function Result({ file }: { file: ChosenFile }): VNode {
    const filters = useFilters();
    const query = useLoad(JSON.stringify([file.serial, filters]), () => analyse(file, filters));
    const ofLamps = useLoad(`${file.serial}`, () => mayHoldReadings(file.content)).data;
    return (
        <>
            <Loaded from={query} what={`Analysing ${file.name}`}>
                {(analysis) =>
                    "life" in analysis ? (
                        <Life life={analysis.life} />
                    ) : (
                        <Card title="Lamp life">
                            <LampLife lamps={analysis.lamps} />
                            <Folded title="Each lamp">
                                <LampUnits lamps={analysis.lamps} />
                            </Folded>
                        </Card>
                    )
                }
            </Loaded>
            <Card title="Options">
                <Options ofLamps={filters.kind ? filters.kind === "lamps" : Boolean(ofLamps)} />
            </Card>
        </>
    );
}

export function AnalysePage(): VNode {
    const [file, setFile] = useState<ChosenFile>();
    const kind = (
        <FilterBar>
            <ChoiceFilter name="kind" label="The file holds" options={KINDS} all="Tell by its columns" />
        </FilterBar>
    );
    return (
        <Page title="Analyse a file" hint="Nothing is stored." actions={kind}>
            <FileDrop file={file} take={setFile}>
                A CSV table of life data (time, status) or of luminance readings (unit, hours, luminance).
            </FileDrop>
            {file && <Result file={file} />}
        </Page>
    );
}
