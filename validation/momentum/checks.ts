import type { FinishedRun, Row, Validation } from "../../mod.ts";
import { column, peak } from "../rows.ts";

const BOX = 8;
const SOURCE = "No net force acts on a periodic box";

function drift(row: Row, first: Row): number {
  return Math.hypot(
    ...[..."xyz"].map((axis) => row[`momentum_${axis}`] - first[`momentum_${axis}`]),
  );
}

/** The mean false force up to each row, in per cent of the body's buoyancy in the mixture. */
function falseForces({ series }: FinishedRun, densityJump: number): number[] {
  const [first] = series, buoyancy = densityJump * first.volume * (1 - first.volume / BOX);
  return series.map((row) => row.time > 0 ? 100 * drift(row, first) / (buoyancy * row.time) : 0);
}

export default {
  runs: {
    quick: {
      bubble: { seconds: 5 },
      sinking: {
        set: ["fluid.continuous.viscosity=0.1", "fluid.disperse={ density = 10, viscosity = 0.2 }"],
        seconds: 4,
      },
      coasting: { file: "coasting.toml", seconds: 3 },
    },
  },
  check(judge, runs) {
    const bound = { reference: 0, below: 0.5, source: SOURCE };
    const forces = {
      bubble: falseForces(runs.bubble, 0.99),
      sinking: falseForces(runs.sinking, 9),
    };
    judge.check(
      "False force on the bubble, per cent of its buoyancy",
      forces.bubble.at(-1)!,
      bound,
    );
    judge.check(
      "False force on the sinking drop, per cent of its weight",
      forces.sinking.at(-1)!,
      bound,
    );

    const { series } = runs.coasting, [first] = series, last = series.at(-1)!;
    const lost = (row: Row): number =>
      100 * drift(row, first) / Math.hypot(first.momentum_x, first.momentum_y);
    judge.check(
      "Drift of the coasting drop's total momentum, per cent",
      peak(series, lost).value,
      bound,
    );
    const way = Math.hypot(last.centroid_x - first.centroid_x, last.centroid_y - first.centroid_y);
    judge.check("Diameters that the drop has coasted", way, { atLeast: 6, source: "The set-up" });
    judge.plot({
      title: "False force, and drift of momentum",
      x: { label: "t" },
      y: { label: "Per cent" },
      curves: [
        { label: "Bubble", role: "ours", x: column(runs.bubble.series, "time"), y: forces.bubble },
        {
          label: "Sinking drop",
          role: "ours",
          x: column(runs.sinking.series, "time"),
          y: forces.sinking,
        },
        { label: "Coasting drop", role: "ours", x: column(series, "time"), y: series.map(lost) },
      ],
    });
  },
} satisfies Validation;
