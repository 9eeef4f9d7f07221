// A decoded EDID, whether a model's golden image or what a panel's chip read back.
import type { VNode } from "preact";
import type { Api } from "../../api/types";
import { exact, fixed, joined } from "../../core/format";
import { sentence, words } from "../../core/words";
import { Facts, Folded } from "../../ui/layout";
import { Status } from "../../ui/status";
import { Table } from "../../ui/table";

const BYTES_PER_LINE = 16;

function timingOf(timing: Api["EdidTiming"]): string {
    return `${timing.width} × ${timing.height} px at ${fixed(timing.frame_rate_hz, 2, "Hz")}, clock ${exact(timing.pixel_clock_khz / 1000, "MHz")}, blanking ${timing.h_blank} clocks and ${timing.v_blank} lines`;
}

function offsetOf(offset: number): string {
    return `0x${offset.toString(16).toUpperCase().padStart(2, "0")}`;
}

function dumpOf(hex: string): string {
    const lines = hex.toUpperCase().match(new RegExp(`.{1,${2 * BYTES_PER_LINE}}`, "g")) ?? [];
    return lines.map((line, i) => `${offsetOf(i * BYTES_PER_LINE)}  ${line.match(/../g)?.join(" ")}`).join("\n");
}

export function Findings({ of }: { of: Api["Finding"][] }): VNode {
    return (
        <Table
            rows={of}
            empty="The checks found nothing."
            columns={[
                ["Finding", (finding) => <Status of={finding.severity} />],
                ["Byte", (finding) => <span class="code">{offsetOf(finding.offset)}</span>],
                ["What", (finding) => sentence(finding.message), "prose"],
            ]}
        />
    );
}

export function EdidView({ edid, hex }: { edid: Api["Edid"]; hex: string }): VNode {
    const colours = edid.chromaticity;
    const point = (colour: "red" | "green" | "blue" | "white"): [string, string] => [
        `${words(colour)} (x, y)`,
        `${fixed(colours[`${colour}_x`], 3)}, ${fixed(colours[`${colour}_y`], 3)}`,
    ];
    return (
        <>
            <Facts
                of={[
                    ["Vendor and product", `${edid.vendor} ${offsetOf(edid.product_code)}`],
                    ["Serial number", edid.serial > 0 && `${edid.serial}`],
                    ["Made", joined([edid.week > 0 && edid.week < 255 && `week ${edid.week} of`, `${edid.year}`], " ")],
                    ["EDID version", edid.version],
                    ["Size", edid.width_cm !== null && `${edid.width_cm} × ${edid.height_cm} cm`],
                    ["Gamma", exact(edid.gamma)],
                    ...(["red", "green", "blue", "white"] as const).map(point),
                    ["Extensions", edid.extensions.map((block) => block.name).join(", ")],
                ]}
            />
            <Table
                rows={edid.descriptors}
                columns={[
                    ["Descriptor", (each) => words(each.kind)],
                    [
                        "Content",
                        (each) =>
                            each.timing ? timingOf(each.timing) : <span class="code">{each.text ?? each.hex}</span>,
                        "prose",
                    ],
                ]}
            />
            <Folded title="Bytes">
                <pre>{dumpOf(hex)}</pre>
            </Folded>
        </>
    );
}
