// The report as it is printed. It is drawn from its content alone, so that an issued one always reads the same.
import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Api } from "../../api/types";
import { MtbfChart } from "../../charts/mtbf";
import { Clock, ClockContext } from "../../core/clock";
import { atLeast, count, exact, fixed, joined, share } from "../../core/format";
import { sentence, words } from "../../core/words";
import { Facts } from "../../ui/layout";
import { Time } from "../../ui/links";
import { Notes, Notice, Status, toneOf } from "../../ui/status";
import { ShowsAllRows, Table } from "../../ui/table";
import { conditionsOf } from "../lab/test-words";
import { LampLife, LampsLeftOut, LampUnits } from "../reliability/lamps";
import { LifeFits } from "../reliability/life";
import { ControlCodes, MtbfEvidence, MtbfFigures } from "../reliability/mtbf";
import { nameOf, TestRecord } from "./test-record";

interface ReportProps {
    content: Api["ReportContent"];
    /** Absent from a draft. */
    issued?: Api["ReportHeading"];
}

const MEANINGS: Record<Api["ReportContent"]["verdict"], string> = {
    qualified: "Every test of the plan has passed, and every claim is demonstrated.",
    incomplete: "The evidence does not yet qualify this model.",
    failed: "A test has failed, or a claim is refuted.",
};

/** report.css prints these at the foot of each sheet. */
function usePageFoot({ content, issued }: ReportProps): void {
    const name = joined([issued ? `Report ${issued.number}` : "Draft, not issued", content.demo_data && "demo data"]);
    const foot = joined(
        [
            name,
            joined([content.model.id, content.control_code], " "),
            issued && `SHA-256 ${issued.sha256.slice(0, 16)}…`,
        ],
        " · ",
    );
    useEffect(() => {
        const { style } = document.documentElement;
        style.setProperty("--page-foot", `"${CSS.escape(foot)}"`);
        return () => void style.removeProperty("--page-foot");
    }, [foot]);
}

function Cover({ content, issued }: ReportProps): VNode {
    const { model, verdict, qualification, reservations } = content;
    const { datasheet, display } = model;
    return (
        <>
            <header>
                <div>
                    <p class="muted">
                        {issued
                            ? `Qualification report no. ${issued.number}`
                            : "Qualification report: draft, not issued"}
                    </p>
                    <h2>
                        {model.name ?? model.id},{" "}
                        {content.control_code ? `control code ${content.control_code}` : "all control codes"}
                    </h2>
                    <p>{model.description}</p>
                </div>
                <img src="assets/icon.svg" alt="Panelproof" />
            </header>
            {content.demo_data && (
                <Notice tone="warning">Demo data. Every panel and result in this report is made up.</Notice>
            )}
            <Notice tone={toneOf(verdict)}>
                <strong class="verdict">
                    {words(verdict)}
                    {reservations.length > 0 && `, with ${count(reservations.length, "reservation")}`}
                </strong>
                {MEANINGS[verdict]}
            </Notice>
            <Notes tone="warning" title="Reservations" texts={reservations.map(sentence)} />
            <Notes tone="open" title="What stands in the way" texts={qualification.missing.map(sentence)} />
            <Facts
                of={[
                    ["Model", `${model.id}, rev.\u00a0${model.revision}`],
                    ["Display", `${display.width_px} × ${display.height_px} px, ${display.backlight.toUpperCase()}`],
                    [
                        "Datasheet",
                        datasheet && joined([datasheet.maker, datasheet.version, datasheet.status, datasheet.date]),
                    ],
                    ["Test plan", `Revision ${qualification.plan_revision}`],
                    ["Records as of", <Time at={content.as_of} />],
                    ["Times are in", content.time_zone],
                    ["Issued by", issued?.recorded_by],
                    ["Note", content.note],
                ]}
            />
            {issued && (
                <p class="small">
                    <span class="muted">SHA-256 of the content</span> <span class="code">{issued.sha256}</span>
                </p>
            )}
        </>
    );
}

function Summary({ content }: ReportProps): VNode {
    const { mtbf, lamp_life: lamps, qualification } = content;
    const claims = [
        { name: "MTBF", confidence: mtbf.confidence, ...qualification.mtbf },
        ...(lamps && qualification.lamp_life
            ? [
                  {
                      name: `Lamp life, B${lamps.percentile} to ${share(lamps.threshold)} at ${exact(lamps.use_temperature_c, "°C")}`,
                      confidence: lamps.confidence,
                      ...qualification.lamp_life,
                  },
              ]
            : []),
    ];
    return (
        <section>
            <h3>Summary</h3>
            <Table
                rows={claims}
                columns={[
                    ["Claim", (claim) => claim.name, "prose"],
                    ["Claimed", (claim) => exact(claim.claim_hours, "h"), "number"],
                    ["Lower bound", (claim) => atLeast(claim.lower_bound_hours, "h"), "number"],
                    ["Confidence", (claim) => share(claim.confidence), "number"],
                    ["Verdict", (claim) => <Status of={claim.verdict} />],
                ]}
            />
            <Table
                rows={content.tests}
                columns={[
                    ["Test", (test) => nameOf(test), "prose"],
                    ["Required", (test) => conditionsOf(test.required), "prose"],
                    ["Panels", ({ standing }) => fixed(standing.sample_size), "number"],
                    ["Passed", ({ standing }) => fixed(standing.passed_panels), "number"],
                    ["Failed", ({ standing }) => fixed(standing.failed_panels), "number"],
                    ["Verdict", ({ standing }) => <Status of={standing.status} />],
                ]}
            />
        </section>
    );
}

function Claims({ content }: ReportProps): VNode {
    const { mtbf, mtbf_history, life, lamp_life: lamps } = content;
    return (
        <>
            <section>
                <h3>MTBF</h3>
                <MtbfFigures mtbf={mtbf} />
                {mtbf_history.length > 0 && (
                    <MtbfChart
                        points={mtbf_history}
                        claimHours={content.qualification.mtbf.claim_hours}
                        confidence={mtbf.confidence}
                    />
                )}
                <MtbfEvidence mtbf={mtbf} />
                {mtbf.by_control_code.length > 1 && <ControlCodes mtbf={mtbf} />}
            </section>
            <section>
                <h3>Life distribution</h3>
                <LifeFits life={life} timeUnit="h" />
                <Notes texts={life.notes} />
            </section>
            {lamps && (
                <section>
                    <h3>Lamp life</h3>
                    <LampLife lamps={lamps} />
                    <LampUnits lamps={lamps} />
                    <LampsLeftOut lamps={lamps} />
                </section>
            )}
        </>
    );
}

export function ReportDocument(props: ReportProps): VNode {
    const { content } = props;
    const clock = useMemo(() => new Clock(content.time_zone), [content.time_zone]);
    usePageFoot(props);
    return (
        <ClockContext.Provider value={clock}>
            <ShowsAllRows.Provider value={true}>
                <article class="report">
                    <Cover {...props} />
                    <Summary {...props} />
                    <Claims {...props} />
                    {content.tests.map((test) => (
                        <TestRecord key={test.required.test} test={test} />
                    ))}
                    <section>
                        <h3>Methods</h3>
                        {content.methods.map(({ topic, text }) => (
                            <p key={topic}>
                                <strong>{topic}.</strong> {text}
                            </p>
                        ))}
                    </section>
                </article>
            </ShowsAllRows.Provider>
        </ClockContext.Provider>
    );
}
