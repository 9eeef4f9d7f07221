// How a time or a record is named on any page.
import type { ComponentChildren, VNode } from "preact";
import { useClock } from "../core/clock";
import { NONE } from "../core/format";
import { link } from "../core/router";
import { Icon } from "./icon";

export function Time({ at, dateOnly }: { at: string | null | undefined; dateOnly?: boolean }): VNode {
    const clock = useClock();
    if (!at) return <span>{NONE}</span>;
    return (
        <time dateTime={at} title={`${clock.date(at)} ${clock.timeOfDay(at)}, ${clock.zone}`}>
            {dateOnly ? clock.date(at) : clock.minute(at)}
        </time>
    );
}

/** A text of the server, which may name times. */
export function Message({ text }: { text: string }): VNode {
    return <>{useClock().within(text)}</>;
}

export function Download(props: { href: string; fileName?: string; children: ComponentChildren }): VNode {
    return (
        <a class="download" href={props.href} download={props.fileName ?? ""}>
            <Icon name="download" />
            {props.children}
        </a>
    );
}

export function RunLink({ id }: { id: number }): VNode {
    return <a href={link(["lab", "runs", id])}>Run {id}</a>;
}

export function PanelLink({ serial }: { serial: string }): VNode {
    return (
        <a class="code" href={link(["panels", serial])}>
            {serial}
        </a>
    );
}

/** The packing list has the SSCC after its application identifier. */
export function PackageLink(props: { sscc: string }): VNode {
    const sscc = props.sscc.replace("(00)", "");
    return (
        <a class="code" href={link(["packages", sscc])}>
            {sscc}
        </a>
    );
}

export function ModelLink({ id }: { id: string }): VNode {
    return <a href={link(["setup", "models", id])}>{id}</a>;
}

export function EquipmentLink({ id }: { id: string }): VNode {
    return <a href={link(["setup", "equipment", id])}>{id}</a>;
}
