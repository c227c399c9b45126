import type { Bound, FinishedRun, Row, Validation } from "../../mod.ts";
import { firstTime } from "../drops.ts";
import { checkReconstruction, checkRise, riseAt, SLACK } from "../paper.ts";
import { paperRuns, type Quantities, showRuns } from "../paper_runs.ts";

const PAPER = "The paper, section 4.4";
// deno-fmt-ignore
const PAPER_CLASSES = {
  1: 29.05, 2: 29.89, 3: 0.53, 4: 0.04, 5: 18.63, 6: 0.33,
  8: 16.49, 9: 4.95, 10: 0.02, 11: 0.03, 12: 0.01, 14: 0.03,
};

const RISE = { reference: 3.62, within: 0.04, source: "Basilisk, D/128" };

const FIRST_SWING: Bound["deviates"] = {
  between: [2.9, 3.8],
  because: "The skirt is thinner than D/32 in its first swing, also at D/48 and in Basilisk",
};
const RIM_PIERCED: Bound["deviates"] = {
  between: [1, 3],
  because: "Every reconstruction is of a skirt about a cell thick, also at D/48",
};

const FLOW = {
  cells: 32,
  set: ["time.end=13", "topology.threshold=1", "output.snapshots=0.5", "output.checkpoints=1"],
  chaoticAfter: 4.5,
  seconds: 400,
  conservativeSeconds: 1200,
};

/** Whether the largest bubble has a ring below it. */
function capAndRing(bubbles: Row[]): boolean {
  const [cap, ...others] = bubbles.toSorted((a, b) => b.volume - a.volume);
  return others.some((ring) => ring.genus > 0 && ring.centroid_y < cap.centroid_y);
}

function quantities(run: FinishedRun): Quantities {
  return {
    "Time of a cap and a ring": firstTime(run, capAndRing),
    "Rise at t = 6": riseAt(run, 6),
  };
}

export default {
  runs: {
    quick: { main: { chaoticAfter: 4.5, seconds: 45 } },
    paper: paperRuns(FLOW),
  },
  async check(judge, runs, tier) {
    const { main } = runs;
    const shed = firstTime(main, capAndRing);
    judge.check("The skirt breaks into a cap and a ring", shed, {
      reference: 10,
      ...tier === "paper" ? { atLeast: 7, atMost: 13, deviates: FIRST_SWING } : { atMost: 12 },
      source: PAPER,
    });
    checkRise(judge, main, { ...RISE, time: 6, within: RISE.within * SLACK[tier] });
    if (tier === "paper") {
      judge.check("Rise at t = 6, conservative", riseAt(runs.conservative, 6), RISE);
      showRuns(judge, runs, quantities);
    }
    await checkReconstruction(judge, runs, tier, PAPER_CLASSES, RIM_PIERCED);
    judge.outline(main, [
      ...(tier === "paper" ? [0, 2, 6, 10, 12] : [0, 1, 2, 4, 6]).map((time) => ({ time })),
      { time: shed - 0.25, label: "skirt" },
      { time: shed + 0.25, label: "cap and ring" },
    ]);
  },
} satisfies Validation;
