import type { FinishedRun, Validation } from "../../mod.ts";
import { column, valueAt } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const source = "The balance of weight and Young stress, which is exact";

/** The ridge takes up its shape within the first ten units of time. */
function speedOf({ series }: FinishedRun, from: number): number {
  return (valueAt(series, "centroid_x", from + 10) - valueAt(series, "centroid_x", from)) / 10;
}

export default {
  runs: { quick: { holds: { seconds: 2 }, slides: { set: ["parameters.load=1.1"], seconds: 2 } } },
  check(judge, runs) {
    const { holds, slides } = runs;
    judge.check("Speed at 0.9 of the critical load", Math.abs(speedOf(holds, 20)), {
      below: 1e-5,
      source,
    });
    judge.check("Speed at 1.1 of it", speedOf(slides, 20), { above: 1e-2, source });
    judge.check("The same, earlier", speedOf(slides, 10), {
      reference: speedOf(slides, 20),
      within: 0.05,
      source: "It slides steadily",
    });
    checkCorrection(judge, runs);
    judge.plot({
      title: "Place of the ridge",
      x: { label: "t" },
      y: { label: "centroid along the wall, in R" },
      curves: Object.entries(runs).map(([label, { series }]) => (
        { label, role: "ours", x: column(series, "time"), y: column(series, "centroid_x") }
      )),
    });
    judge.outline(slides);
  },
} satisfies Validation;
