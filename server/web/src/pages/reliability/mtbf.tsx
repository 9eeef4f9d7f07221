// The MTBF's verdict and its evidence, for the claims page and the report alike.
import type { VNode } from "preact";
import type { Api } from "../../api/types";
import { CodeChart } from "../../charts/mtbf";
import { atLeast, count, exact, figure, fixed, hours, share } from "../../core/format";
import { link } from "../../core/router";
import { sentence, words } from "../../core/words";
import { Headlines } from "../../ui/layout";
import { PanelLink, RunLink, Time } from "../../ui/links";
import { Notes, Notice, Status } from "../../ui/status";
import { Table } from "../../ui/table";

type Mtbf = Api["ModelMtbf"];

export function MtbfFigures({ mtbf }: { mtbf: Mtbf }): VNode {
    const needed = mtbf.more_unit_hours_needed;
    const { accelerated } = mtbf;
    return (
        <>
            <Headlines
                of={[
                    ["Lower bound", atLeast(mtbf.lower_bound_hours, "h"), `at ${share(mtbf.confidence)} confidence`],
                    ["Claim", exact(mtbf.target_hours, "h"), <Status of={mtbf.verdict} />],
                    ["Evidence", atLeast(mtbf.unit_hours, "h"), `unit-hours, with ${count(mtbf.failures, "failure")}`],
                    needed
                        ? ["Still needed", fixed(Math.ceil(needed), 0, "h"), "unit-hours without a failure"]
                        : ["Estimate", hours(mtbf.estimate_hours), mtbf.failures ? "" : "none without a failure"],
                ]}
            />
            <Notes tone="warning" texts={mtbf.warnings.map(sentence)} />
            {accelerated && (
                <Notice tone="plain">
                    With credit for heat the bound would be {atLeast(accelerated.lower_bound_hours, "h")}, which is no
                    part of the verdict. {sentence(accelerated.assumption)}
                </Notice>
            )}
        </>
    );
}

export function Failures({ mtbf }: { mtbf: Mtbf }): VNode {
    return (
        <Table
            rows={mtbf.counted_failures}
            columns={[
                ["Failed panel", (failure) => <PanelLink serial={failure.panel} />],
                ["Control code", (failure) => failure.control_code],
                ["Cause", (failure) => words(failure.cause)],
                ["After", (failure) => hours(failure.hours), "number"],
                ["Time", (failure) => <Time at={failure.at} />],
                ["Run", (failure) => <RunLink id={failure.run} />],
            ]}
        />
    );
}

export function MtbfEvidence({ mtbf }: { mtbf: Mtbf }): VNode {
    return (
        <>
            <Table
                rows={mtbf.counted}
                columns={[
                    ["Counted", (run) => <RunLink id={run.run} />],
                    ["Test", (run) => words(run.test)],
                    ["State", (run) => words(run.state)],
                    ["Panels", (run) => fixed(run.panels), "number"],
                    ["Unit-hours", (run) => atLeast(run.unit_hours, "h"), "number"],
                    ["Failures", (run) => fixed(run.failures), "number"],
                ]}
            />
            <Failures mtbf={mtbf} />
            <Table
                rows={mtbf.left_out}
                columns={[
                    ["Left out", (part) => <RunLink id={part.run} />],
                    ["Test", (part) => words(part.test)],
                    ["Why", (part) => `${part.panel ? `${part.panel}: ` : ""}${part.detail}`, "prose"],
                    ["Unit-hours", (part) => hours(part.unit_hours), "number"],
                    ["Failures", (part) => fixed(part.failures), "number"],
                ]}
            />
            <Notes texts={[mtbf.method, ...mtbf.assumptions]} />
        </>
    );
}

export function ControlCodes({ mtbf }: { mtbf: Mtbf }): VNode {
    const codes = mtbf.by_control_code;
    const outliers = codes
        .filter((code) => code.stands_out)
        .map(
            (code) =>
                `${code.control_code} has ${count(code.failures, "failure")} where its share of the hours would give ` +
                `${figure(code.expected_failures, "", 2)} (p = ${figure(code.p_value, "", 2)}).`,
        );
    return (
        <>
            <Notes tone="bad" texts={outliers} />
            <CodeChart codes={codes} claimHours={mtbf.target_hours ?? 0} />
            <Table
                rows={codes}
                columns={[
                    [
                        "Control code",
                        ({ control_code }) => (
                            <a href={link(["reliability"], { model: mtbf.model, control_code })}>{control_code}</a>
                        ),
                    ],
                    [
                        "Parts",
                        (code) => code.components.map((part) => `${words(part.kind)}: ${part.name}`).join("; ") || null,
                        "prose",
                    ],
                    ["Unit-hours", (code) => atLeast(code.unit_hours, "h"), "number"],
                    ["Failures", (code) => fixed(code.failures), "number"],
                    ["Estimate", (code) => hours(code.estimate_hours), "number"],
                    ["Lower bound", (code) => atLeast(code.lower_bound_hours, "h"), "number"],
                    ["Claim", (code) => <Status of={code.verdict} />],
                ]}
            />
        </>
    );
}
