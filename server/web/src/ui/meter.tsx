// Small bars that repeat a number which stands beside them, and so are hidden from screen readers.
import type { VNode } from "preact";
import type { Tone } from "./status";

function percent(ratio: number): string {
    return `${Math.min(Math.max(ratio, 0), 1) * 100}%`;
}

/** `mark` is a target on the same scale of 0 to 1. */
export function Meter({ ratio, mark, tone = "busy" }: { ratio: number; mark?: number; tone?: Tone }): VNode {
    return (
        <span class={`meter ${tone}`} aria-hidden="true">
            <span class="meter-fill" style={{ width: percent(ratio) }} />
            {mark !== undefined && <span class="meter-mark" style={{ left: percent(mark) }} />}
        </span>
    );
}

/** Where a value lies between its limits, which stand at a fifth and four fifths. A missing minimum is 0. */
export function LimitGauge(props: { value?: number; min?: number; max?: number; tone: Tone }): VNode | null {
    const { value, min, max } = props;
    const low = min ?? Math.min(0, (max ?? 0) * 2);
    const high = max ?? low + Math.abs(low);
    if (value === undefined || high <= low) return null;
    const [left, right] = [min === undefined ? 0 : 0.2, max === undefined ? 1 : 0.8];
    return (
        <span class={`meter gauge ${props.tone}`} aria-hidden="true">
            <span class="meter-fill" style={{ left: percent(left), width: percent(right - left) }} />
            <span class="meter-dot" style={{ left: percent(left + ((value - low) / (high - low)) * (right - left)) }} />
        </span>
    );
}
