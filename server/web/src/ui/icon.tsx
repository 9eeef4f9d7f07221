import type { VNode } from "preact";

const STROKES = {
    good: "M3 8.5l3.2 3.2L13 4.6",
    bad: "M4 4l8 8M12 4l-8 8",
    warning: "M8 2.2l6.3 11.2H1.7zM8 6.6v3M8 11.4v.1",
    open: "M5.6 5.8a2.4 2.4 0 1 1 3.6 2.1c-.8.5-1.2 1-1.2 1.9M8 12.8v.1",
    busy: "M5 3.2l7.6 4.8L5 12.8z",
    paused: "M5.5 3.5v9M10.5 3.5v9",
    plain: "M8 4.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7z",
    overview: "M2 2h5v5H2zM9 2h5v5H9zM2 9h5v5H2zM9 9h5v5H9z",
    lab: "M5.5 2h5M6.5 2v4.5L2.6 13a.7.7 0 0 0 .6 1h9.6a.7.7 0 0 0 .6-1L9.5 6.5V2M4.5 10h7",
    reliability: "M2 2v12h12M4.5 11l3-4 2 2 4-5.5",
    line: "M2 14V7l4 2.5V7l4 2.5V3h4v11z",
    panels: "M2 3h12v8H2zM5.5 14h5",
    reports: "M3.5 2h6l3 3v9h-9zM6 8h4M6 11h4",
    setup: "M2 4.5h12M2 11.5h12M6 2.5v4M10.5 9.5v4",
    search: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.4 10.4L14 14",
    download: "M8 2v8M4.8 7L8 10.2 11.2 7M3 13.5h10",
    upload: "M8 10.5v-8M4.8 5.5L8 2.3l3.2 3.2M3 13.5h10",
} as const;

export type IconName = keyof typeof STROKES;

/** Always beside words, so hidden from screen readers. */
export function Icon({ name }: { name: IconName }): VNode {
    return (
        <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
            <path d={STROKES[name]} />
        </svg>
    );
}
