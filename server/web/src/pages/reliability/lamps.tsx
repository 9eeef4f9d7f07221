// Lamp life, whether of a model's panels or of a file.
import type { VNode } from "preact";
import type { Api } from "../../api/types";
import { DecayChart } from "../../charts/decay";
import { atLeast, count, exact, fixed, hours, share } from "../../core/format";
import { sentence, words } from "../../core/words";
import { Headlines } from "../../ui/layout";
import { RunLink } from "../../ui/links";
import { Notes, Status } from "../../ui/status";
import { LongTable, Table } from "../../ui/table";

export function LampLife({ lamps }: { lamps: Api["LampReport"] }): VNode {
    const longest = Math.max(0, ...lamps.groups.map((group) => group.test_hours));
    return (
        <>
            <Headlines
                of={[
                    [
                        `B${lamps.percentile} lower bound`,
                        atLeast(lamps.lower_bound_hours, "h"),
                        `at ${share(lamps.confidence)} confidence and ${exact(lamps.use_temperature_c, "°C")}`,
                    ],
                    [
                        "Claim",
                        exact(lamps.claim_hours, "h"),
                        lamps.verdict ? <Status of={lamps.verdict} /> : "none given",
                    ],
                    [
                        "Evidence",
                        count(lamps.units.length, "lamp"),
                        longest > 0 && `measured for up to ${atLeast(longest, "h")}`,
                    ],
                ]}
            />
            <p>{sentence(lamps.statement)}</p>
            <Notes tone="open" title="What is missing" texts={lamps.missing.map(sentence)} />
            {lamps.curves.length > 0 && <DecayChart lamps={lamps} />}
            <Notes texts={lamps.notes} />
        </>
    );
}

export function LampUnits({ lamps }: { lamps: Api["LampReport"] }): VNode {
    const lifeOf = (unit: Api["LampProjection"]): string => {
        if (unit.dead_by_hours !== null) return `dead by ${hours(unit.dead_by_hours)}`;
        if (unit.beyond_limit) return "over 6 × its test";
        return unit.life_hours === null ? words(unit.status) : hours(unit.life_hours);
    };
    return (
        <LongTable
            rows={lamps.units}
            columns={[
                ["Lamp", (unit) => <span class="code">{unit.unit}</span>],
                ["At", (unit) => exact(unit.temperature_c, "°C"), "number"],
                ["Readings", (unit) => fixed(unit.readings), "number"],
                ["Last at", (unit) => hours(unit.last_hours), "number"],
                ["Of new", (unit) => (unit.last_value === null ? null : share(unit.last_value)), "number"],
                ["Projected life", lifeOf, "number"],
            ]}
        />
    );
}

export function LampsLeftOut({ lamps }: { lamps: Api["ModelLampLife"] }): VNode {
    return (
        <Table
            rows={lamps.left_out}
            columns={[
                ["Left out", (part) => <RunLink id={part.run} />],
                ["Test", (part) => words(part.test)],
                ["Why", (part) => part.detail, "prose"],
                ["Panels", (part) => fixed(part.panels), "number"],
                ["Dead lamps", (part) => fixed(part.dead_lamps), "number"],
            ]}
        />
    );
}
