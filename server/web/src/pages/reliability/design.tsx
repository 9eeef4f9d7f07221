// How many panels for how long. The question lives in the URL, so an answer can be sent to a colleague.
import type { VNode } from "preact";
import { get, urlOf } from "../../api/client";
import { useGet, useLoad } from "../../api/hooks";
import type { Api } from "../../api/types";
import { count, figure, fixed, share } from "../../core/format";
import { type Filters, useFilters } from "../../core/router";
import { sentence } from "../../core/words";
import type { Hints } from "../../forms/fields";
import { pick, QueryForm } from "../../forms/query-form";
import { ChoiceFilter, FilterBar, type Option } from "../../ui/filters";
import { Card, Columns, Empty, Headlines, Page } from "../../ui/layout";
import { Loaded } from "../../ui/loaded";
import { Table } from "../../ui/table";

const SHARED = ["confidence", "failures"] as const;
const TIMED = ["units", "hours", ...SHARED, "acceleration"] as const;
const GOALS = {
    mtbf: { label: "An MTBF", path: "/v1/designs/mtbf", names: ["target", ...TIMED, "true_mtbf"] },
    b_life: {
        label: "A B-life",
        path: "/v1/designs/b-life",
        names: ["target", "percentile", "shape", ...TIMED, "true_life"],
    },
    success_run: {
        label: "A share that survives",
        path: "/v1/designs/success-run",
        names: ["reliability", ...SHARED, "true_reliability"],
    },
} as const;
type Goal = (typeof GOALS)[keyof typeof GOALS];

const GOAL_OPTIONS = Object.entries(GOALS).map(([name, { label }]): Option => [name, label]);
const ALTERNATIVE_FAILURES = [0, 1, 2, 3, 5];
const HEAT = ["activation_energy_ev", "use_c", "test_c"] as const;
const LAWS = {
    arrhenius: { label: "Heat (Arrhenius)", names: HEAT },
    peck: { label: "Damp heat (Peck)", names: [...HEAT, "exponent", "use_humidity_pct", "test_humidity_pct"] },
    "coffin-manson": { label: "Thermal cycles (Coffin-Manson)", names: ["exponent", "use_swing_c", "test_swing_c"] },
} as const;
const LAW_OPTIONS = Object.entries(LAWS).map(([name, { label }]): Option => [name, label]);
const LAW_HINTS: Hints = Object.fromEntries(
    Object.values(LAWS).flatMap(({ names }) => names.map((name) => [name, { help: "" }])),
);

const HINTS: Hints = {
    target: { label: "Target (h)" },
    units: { label: "Panels" },
    hours: { label: "Time (h)" },
    failures: { label: "Failures allowed" },
    true_mtbf: { label: "True MTBF (h)" },
    true_life: { label: "True life (h)" },
    confidence: { help: "One-sided: 0.9 is 90 %." },
};

/** What a test needs is rounded up. */
function neededHours(value: number | null): string {
    return fixed(value === null ? null : Math.ceil(value), 0, "h");
}

function Answer({ goal, asked }: { goal: Goal; asked: Filters }): VNode {
    const design = (changes: Filters): Promise<Api["TestDesign"]> => get(goal.path, { ...asked, ...changes } as never);
    const query = useLoad(urlOf(goal.path, asked as never), async () => {
        const chosen = await design({});
        const others = await Promise.allSettled(ALTERNATIVE_FAILURES.map((each) => design({ failures: `${each}` })));
        return { chosen, others: others.flatMap((each) => (each.status === "fulfilled" ? [each.value] : [])) };
    });
    const chance = (of: Api["TestDesign"]): string => fixed(of.pass_probability * 100, 0, "%");
    return (
        <Loaded from={query}>
            {({ chosen, others }) => (
                <>
                    <Headlines
                        of={[
                            [
                                "Panels",
                                fixed(chosen.units),
                                `with at most ${count(chosen.failures_allowed, "failure")}`,
                            ],
                            [
                                "Each for",
                                neededHours(chosen.hours_each),
                                chosen.unit_hours && `${neededHours(chosen.unit_hours)} in all`,
                            ],
                            [
                                "Chance of passing",
                                chance(chosen),
                                `if the truth is ${goal === GOALS.success_run ? share(chosen.true_value) : figure(chosen.true_value, "h")}`,
                            ],
                        ]}
                    />
                    <Table
                        rows={others}
                        columns={[
                            ["Failures allowed", (each) => fixed(each.failures_allowed)],
                            ["Panels", (each) => fixed(each.units), "number"],
                            ["Each for", (each) => neededHours(each.hours_each), "number"],
                            ["Unit-hours", (each) => neededHours(each.unit_hours), "number"],
                            ["Chance of passing", chance, "number"],
                        ]}
                    />
                    <p class="muted small">{sentence(chosen.assumption)}</p>
                </>
            )}
        </Loaded>
    );
}

function Factor({ asked }: { asked: Filters }): VNode {
    return (
        <Loaded from={useGet("/v1/analyses/acceleration", asked as never)}>
            {({ factor }) => (
                <Headlines of={[["Acceleration", figure(factor, "×"), "of use for each test hour or cycle"]]} />
            )}
        </Loaded>
    );
}

function Acceleration(): VNode {
    const filters = useFilters();
    const [law, { names }] = Object.entries(LAWS).find(([name]) => name === filters.law) ?? [
        "arrhenius",
        LAWS.arrhenius,
    ];
    return (
        <Card
            title="Acceleration factor"
            hint="For the field above. It is as good as the constants that you assume."
            actions={<ChoiceFilter name="law" options={LAW_OPTIONS} fallback={law} />}
        >
            <QueryForm
                method="get"
                path="/v1/analyses/acceleration"
                names={names}
                hints={LAW_HINTS}
                verb="Find the factor"
            />
            {names.some((name) => filters[name]) && <Factor asked={{ ...pick(filters, names), law }} />}
        </Card>
    );
}

export function DesignPage(): VNode {
    const filters = useFilters();
    const goal = Object.entries(GOALS).find(([name]) => name === filters.goal)?.[1] ?? GOALS.mtbf;
    const choice = (
        <FilterBar>
            <ChoiceFilter name="goal" label="To show" options={GOAL_OPTIONS} fallback="mtbf" />
        </FilterBar>
    );
    return (
        <Page title="Test design" hint="How many panels must run for how long to demonstrate a claim.">
            <Columns>
                <Card title="Question" actions={choice}>
                    <QueryForm
                        key={goal.path}
                        method="get"
                        path={goal.path}
                        names={goal.names as never}
                        hints={HINTS}
                        verb="Calculate"
                    />
                </Card>
                <Card title="Test">
                    {filters[goal.names[0]] ? (
                        <Answer goal={goal} asked={pick(filters, goal.names)} />
                    ) : (
                        <Empty>Give the target, and the panels or the time at hand.</Empty>
                    )}
                </Card>
            </Columns>
            <Acceleration />
        </Page>
    );
}
