// A dropped table and its analysis. Nothing is stored.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ApiError, keepRefusal, send } from "../../api/client";
import { useLoad } from "../../api/hooks";
import type { Api } from "../../api/types";
import { BAND_PERCENTILES } from "../../charts/probability";
import { figure, figureAtLeast, fixed, share } from "../../core/format";
import { changeFilters, type Filters, useFilters } from "../../core/router";
import { sentence } from "../../core/words";
import type { Hints } from "../../forms/fields";
import { pick, QueryForm } from "../../forms/query-form";
import { type ChosenFile, FileDrop } from "../../ui/file-drop";
import { ChoiceFilter, FilterBar, type Option } from "../../ui/filters";
import { Card, Folded, Headlines, Page } from "../../ui/layout";
import { Loaded } from "../../ui/loaded";
import { Notes } from "../../ui/status";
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
const HINTS: Hints = {
    claim: { label: "Claim (h)" },
    use: { label: "Condition of use", help: "A temperature in °C, or as temperature_c=25,humidity_pct=50." },
};
const KINDS: Option[] = [
    ["life", "Life data"],
    ["lamps", "Luminance readings"],
];

type Analysis = { life: Api["LifeReport"] } | { lamps: Api["LampReport"] };

/** By its first lines, unless the user says. UTF-16 has a zero beside each of these letters. */
async function holdsReadings({ content }: ChosenFile, { kind }: Filters): Promise<boolean> {
    const beginning = (await content.slice(0, 1024).text()).replaceAll("\0", "");
    const namesReadings = /\b(lum|brightness|nits|flux|value|ratio)/i.test(beginning);
    return kind ? kind === "lamps" : namesReadings && !/\b(status|censor|failed|upper)/i.test(beginning);
}

async function analyse(file: ChosenFile, filters: Filters): Promise<Analysis> {
    const ofLamps = await holdsReadings(file, filters);
    const lampOptions = { ...pick(filters, LAMP_OPTIONS), curves: true };
    const lifeOptions = {
        ...pick(filters, LIFE_OPTIONS),
        use: filters.use?.replace(/^[-\d.]+$/, "temperature_c=$&"),
        percentile: BAND_PERCENTILES,
    };
    try {
        return ofLamps
            ? { lamps: await send("post", "/v1/analyses/lamp-life", lampOptions, file.content) }
            : { life: await send("post", "/v1/analyses/life", lifeOptions, file.content) };
    } catch (cause) {
        const { message, status } = keepRefusal(cause);
        const taken = ofLamps ? "luminance readings" : "life data";
        throw new ApiError(`${sentence(message)} It was read as ${taken}; "The file holds" changes that.`, status);
    }
}

function Life({ life }: { life: Api["LifeReport"] }): VNode {
    const { mtbf } = life;
    const failedValue = useFilters().failed_value;
    return (
        <Card title="Life distribution" hint="Times are in the file's own unit.">
            <Notes
                tone="warning"
                texts={[...(failedValue ? [`The status ${failedValue} is read as a failure.`] : []), ...life.notes]}
            />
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
                        figureAtLeast(mtbf?.lower_bound_hours),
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
    const ofLamps = useLoad(`${file.serial} ${filters.kind}`, () => holdsReadings(file, filters)).data;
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
                <Options ofLamps={Boolean(ofLamps)} />
            </Card>
        </>
    );
}

export function AnalysePage(): VNode {
    const [file, setFile] = useState<ChosenFile>();
    const take = (chosen: ChosenFile | undefined): void => {
        // How one file is to be read says nothing of the next, and could turn its survivors into failures.
        changeFilters({
            failed_value: undefined,
            decimal: undefined,
            encoding: undefined,
            ...(file && { kind: undefined }),
        });
        setFile(chosen);
    };
    const kind = (
        <FilterBar>
            <ChoiceFilter name="kind" label="The file holds" options={KINDS} all="Tell by its columns" />
        </FilterBar>
    );
    return (
        <Page title="Analyse a file" hint="Nothing is stored." actions={kind}>
            <FileDrop file={file} take={take}>
                A CSV table of life data (time, status) or of luminance readings (unit, hours, luminance).
            </FileDrop>
            {file && <Result file={file} />}
        </Page>
    );
}
