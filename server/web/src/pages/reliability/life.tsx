// Fitted life distributions, whether of a model's panels or of a file.
import type { VNode } from "preact";
import type { Api } from "../../api/types";
import { conditionOf, ProbabilityChart } from "../../charts/probability";
import { count, figure, figureAtLeast, fixed, joined, share } from "../../core/format";
import { words } from "../../core/words";
import { Empty } from "../../ui/layout";
import { Table } from "../../ui/table";

interface LifeProps {
    life: Api["LifeReport"];
    /** Empty for a file, whose times are in any one unit. */
    timeUnit: string;
}

function boundOf(life: Api["BLife"], timeUnit: string): string {
    return joined([life.approximate && "about", figureAtLeast(life.lower, timeUnit)], " ");
}

function Fits({ life, timeUnit }: LifeProps): VNode {
    const rows = life.ranking.flatMap((rank) => {
        const fit = life[rank.distribution];
        return fit ? [{ ...rank, fit }] : [];
    });
    const parameters = (fit: Api["FitReport"]): string =>
        joined([
            fit.shape !== undefined && `shape ${figure(fit.shape, "", 3)}`,
            fit.scale !== undefined
                ? `scale ${figure(fit.scale, timeUnit)}`
                : `μ ${figure(fit.mu)}, σ ${figure(fit.sigma)}`,
            fit.activation_energy_ev !== undefined && `Ea ${figure(fit.activation_energy_ev, "eV", 3)}`,
        ]);
    return (
        <Table
            rows={rows}
            columns={[
                ["Best fit first", (row) => words(row.distribution)],
                ["Parameters", ({ fit }) => parameters(fit), "prose"],
                ["B10", ({ fit }) => figure(fit.b10.estimate, timeUnit), "number"],
                [`${share(life.confidence)} bound`, ({ fit }) => boundOf(fit.b10, timeUnit), "number"],
                ["ΔAICc", (row) => fixed(row.delta, 1), "number"],
            ]}
        />
    );
}

function Unfitted({ life, timeUnit }: LifeProps): VNode {
    const { weibayes } = life;
    return (
        <Empty>
            With {count(life.failures, "failure")} in {count(life.units, "unit")} there is no distribution to plot.{" "}
            {weibayes?.b10.lower != null &&
                `If the Weibull shape is ${figure(weibayes.shape)}, B10 is at least ${boundOf(weibayes.b10, timeUnit)} at ${share(life.confidence)} confidence.`}
        </Empty>
    );
}

export function LifeFits({ life, timeUnit }: LifeProps): VNode {
    return (
        <>
            {life.weibull ? (
                <ProbabilityChart {...{ life, timeUnit }} fit={life.weibull} />
            ) : (
                <Unfitted {...{ life, timeUnit }} />
            )}
            <Fits {...{ life, timeUnit }} />
            <Table
                rows={life.cells}
                columns={[
                    ["Condition", conditionOf],
                    ["Units", (cell) => fixed(cell.units), "number"],
                    ["Failures", (cell) => fixed(cell.failures), "number"],
                    ["Acceleration", (cell) => figure(cell.acceleration_factor, "×", 3), "number"],
                ]}
            />
            <Table
                rows={life.by_cause}
                columns={[
                    ["Cause, alone", (cause) => words(cause.cause)],
                    ["Failures", (cause) => fixed(cause.failures), "number"],
                    ["Weibull shape", (cause) => figure(cause.weibull?.shape, "", 3), "number"],
                    ["B10", (cause) => figure(cause.weibull?.b10.estimate, timeUnit), "number"],
                ]}
            />
        </>
    );
}
