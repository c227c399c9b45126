import type { FinishedRun, RunSettings, Validation } from "../../mod.ts";
import { column } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const GRADIENT = 0.05;
const SOURCE = "Young, Goldstein and Block (1959)";
/** By the cells a diameter. */
const BOUNDS: Record<number, number> = { 16: 0.02, 32: 0.01 };
/** These are shown without a verdict. */
const OTHER_RATIOS = ["0.01", "10"];

/** 2 R |∇σ| / 3μ (2 + 3λ). */
const theory = (viscosityRatio: number): number => 2 * GRADIENT / (3 * (2 + 3 * viscosityRatio));
const nameOf = (ratio: string): string => `ratio_${ratio.replace(".", "_")}`;

/** Towards low tension, from the centroid over the last third of the run. */
function speedOf({ series }: FinishedRun): number {
  const early = series[Math.floor(2 * series.length / 3)], last = series.at(-1)!;
  return (early.centroid_x - last.centroid_x) / (last.time - early.time);
}

const quick: Record<string, RunSettings> = { cells_16: { seconds: 2 } };
const paper = {
  ...quick,
  cells_32: { set: ["domain.cell=1/16"], seconds: 12 },
  ...Object.fromEntries(
    OTHER_RATIOS.map((
      ratio,
    ) => [nameOf(ratio), { set: [`fluid.disperse.viscosity=${ratio}`], seconds: 5 }]),
  ),
};

export default {
  runs: { quick, paper },
  check(judge, runs) {
    const grids = Object.keys(BOUNDS).filter((cells) => runs[`cells_${cells}`]);
    for (const cells of grids) {
      judge.check(`Speed with ${cells} cells a diameter`, speedOf(runs[`cells_${cells}`]), {
        reference: theory(1),
        within: BOUNDS[+cells],
        source: SOURCE,
      });
    }
    for (const ratio of OTHER_RATIOS.filter((ratio) => runs[nameOf(ratio)])) {
      judge.report(`Speed at a viscosity ratio of ${ratio}`, speedOf(runs[nameOf(ratio)]), {
        reference: theory(+ratio),
        source: SOURCE,
      });
    }
    judge.plot({
      title: "Speed",
      x: { label: "t" },
      y: { label: "Speed over the theory's" },
      curves: grids.map((cells) => {
        const { series } = runs[`cells_${cells}`];
        const y = column(series, "velocity_x").map((velocity) => -velocity / theory(1));
        return { label: `${cells} cells a diameter`, role: "ours", x: column(series, "time"), y };
      }),
    });
    checkCorrection(judge, runs);
  },
} satisfies Validation;
