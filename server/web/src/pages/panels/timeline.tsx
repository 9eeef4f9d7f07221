import type { VNode } from "preact";
import type { Api } from "../../api/types";
import { sentence, words } from "../../core/words";
import { Icon } from "../../ui/icon";
import { Message, RunLink, Time } from "../../ui/links";
import type { Tone } from "../../ui/status";

/** Such as the step in "optical-test passed". */
const LEADING_NAME = /^[a-z][a-z-]*(?= )/;

const TONES: [pattern: RegExp, tone: Tone][] = [
    [/fail|scrap/, "bad"],
    [/waive|invalid|repair|hold|held/, "warning"],
    [/passed/, "good"],
];

function runOf({ detail }: Api["HistoryEntry"]): number | undefined {
    return (detail as { run?: number } | null)?.run;
}

export function Timeline({ of }: { of: Api["HistoryEntry"][] }): VNode {
    return (
        <ol class="timeline">
            {of.map((entry, i) => {
                const tone = TONES.find(([pattern]) => pattern.test(entry.type))?.[1] ?? "plain";
                const run = runOf(entry);
                return (
                    <li key={i} class={tone}>
                        <Icon name={tone} />
                        <div>
                            <Message text={sentence(entry.summary.replace(LEADING_NAME, words))} />{" "}
                            {run && <RunLink id={run} />}
                            <small>
                                <Time at={entry.at} /> · {entry.recorded_by}
                            </small>
                        </div>
                    </li>
                );
            })}
        </ol>
    );
}
