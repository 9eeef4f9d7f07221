import type { ComponentChildren, VNode } from "preact";
import { useClock } from "../core/clock";
import { NONE } from "../core/format";
import { words } from "../core/words";
import { Icon } from "./icon";

export type Tone = "good" | "bad" | "warning" | "open" | "busy" | "paused" | "plain";

const STATES: Record<Exclude<Tone, "plain">, string> = {
    good: "demonstrated qualified passed pass survived on_time released ready confirmed done in_force applied met",
    bad: "refuted failed fail scrapped error broken unplaceable uncalibrated set_aside withdrawn",
    warning: "late warning invalid unknown repair maintenance waived proposed unplanned",
    open: "undecided incomplete",
    busy: "running in_test in_use in_work sent",
    paused: "paused",
};

/** A state that is not known here is plain, and so never looks like a pass. */
export function toneOf(state: string | null | undefined): Tone {
    const found = Object.entries(STATES).find(([, states]) => states.split(" ").includes(state ?? ""));
    return (found?.[0] ?? "plain") as Tone;
}

/** A state as a shape, a word and a colour. */
export function Status(props: { of?: string | null; tone?: Tone; children?: ComponentChildren }): VNode {
    const tone = props.tone ?? toneOf(props.of);
    if (!props.of && !props.children) return <span>{NONE}</span>;
    return (
        <span class={`status ${tone}`}>
            <Icon name={tone} />
            {props.children ?? words(props.of ?? "")}
        </span>
    );
}

export function Notice(props: { tone: Tone; role?: "alert" | "status"; children: ComponentChildren }): VNode {
    return (
        <div class={`notice ${props.tone}`} role={props.role}>
            <Icon name={props.tone} />
            <div>{props.children}</div>
        </div>
    );
}

/** Nothing, where there are no `texts`. */
export function Notes(props: { tone?: Tone; title?: string; texts: readonly string[] }): VNode | null {
    const clock = useClock();
    if (!props.texts.length) return null;
    const content = (
        <>
            {props.title && <strong class="notes-title">{props.title}</strong>}
            <ul class="notes">
                {props.texts.map((text) => (
                    <li key={text}>{clock.within(text)}</li>
                ))}
            </ul>
        </>
    );
    return props.tone ? <Notice tone={props.tone}>{content}</Notice> : <div class="muted small">{content}</div>;
}
