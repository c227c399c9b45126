import type { Bound, FinishedRun, Judge, Validation } from "../../mod.ts";
import { finalDrops, firstTime } from "../drops.ts";
import { checkReconstruction, checkRise, riseAt, SLACK } from "../paper.ts";
import { paperRun, paperRuns, type Quantities, showRuns } from "../paper_runs.ts";

const PAPER = "The paper, section 4.4";
const PAPER_CLASSES = { 1: 28.6, 2: 31.8, 5: 18.7, 8: 15.9, 9: 5.0 };

const SHEETS_ERASED: Bound["deviates"] = {
  between: [1, 2],
  because: "The published method erases the sheets that would tear into bubbles, also at D/48",
};
const SHEETS_PIERCED: Bound["deviates"] = {
  between: [1, 2],
  because: "The long run rebuilds sheets about a cell thick; the first hole has no ambiguous cube",
};

const FLOW = {
  cells: 32,
  set: ["time.end=6", "output.every=0.05", "output.checkpoints=1"],
  chaoticAfter: 3,
  seconds: 250,
  conservativeSeconds: 500,
};
const WIDER_ZONE = ["time.end=1.5", "domain.margin=16", "domain.growth=1.15"];

function piercedTime(run: FinishedRun): number {
  return firstTime(run, (bubbles) => bubbles.length === 1 && bubbles[0].genus === 1);
}

function secondBreakup(run: FinishedRun): number {
  return firstTime(run, (bubbles) => bubbles.length > 1, piercedTime(run));
}

function offAxisTime(run: FinishedRun): number {
  return firstTime(
    run,
    (bubbles) => bubbles.some((bubble) => Math.hypot(bubble.centroid_x, bubble.centroid_z) > 0.05),
  );
}

function counts(run: FinishedRun): Record<string, number> {
  const count = (kind: string) => run.events.filter((event) => event.kind === kind).length;
  return {
    "Breakups": count("breakup"),
    "Merges": count("coalescence"),
    "Bubbles at the end": finalDrops(run).length,
  };
}

function quantities(run: FinishedRun): Quantities {
  return {
    "Time of one bubble of genus 1": piercedTime(run),
    "Rise at t = 1": riseAt(run, 1),
    "Second breakup": secondBreakup(run),
    "A bubble is 0.05 D off the axis": offAxisTime(run),
    ...counts(run),
  };
}

function checkWiderZone(judge: Judge, { main, wide }: Record<string, FinishedRun>): void {
  const bound = { within: 0.01, source: "The run with the usual fine zone" };
  const [hole, rise] = [piercedTime(main), riseAt(main, 1)];
  judge.check("Wider fine zone: time of the hole", piercedTime(wide), {
    ...bound,
    reference: hole,
  });
  judge.check("Wider fine zone: rise at t = 1", riseAt(wide, 1), { ...bound, reference: rise });
}

function checkLongRun(judge: Judge, { main, conservative }: Record<string, FinishedRun>): void {
  const source = `${PAPER}.1`, several = { atLeast: 3, source };
  for (const [name, count] of Object.entries(counts(main))) {
    judge.check(name, count, { ...several, deviates: SHEETS_ERASED });
  }
  for (const [name, count] of Object.entries(counts(conservative))) {
    judge.check(`${name}, conservative`, count, several);
  }
  const offAxis = { reference: 4.53, source };
  judge.report("Second breakup", secondBreakup(main), { reference: 3.15, source });
  judge.report("A bubble is 0.05 D off the axis", offAxisTime(main), offAxis);
  judge.report("A bubble is 0.05 D off the axis, conservative", offAxisTime(conservative), offAxis);
}

export default {
  runs: {
    quick: { main: { seconds: 5 } },
    paper: {
      ...paperRuns(FLOW),
      wide: paperRun({ ...FLOW, seconds: 120 }, FLOW.cells, ...WIDER_ZONE),
    },
  },
  async check(judge, runs, tier) {
    const { main } = runs;
    judge.check("Time of one bubble of genus 1", piercedTime(main), {
      reference: 1.0,
      atLeast: 0.95,
      atMost: 1.3,
      source: `${PAPER}; in Basilisk at D/256 the film falls below D/64 at 1.13`,
    });
    checkRise(judge, main, {
      time: 1,
      reference: 0.543,
      within: 0.03 * SLACK[tier],
      source: "Basilisk, D/256",
    });
    if (tier === "paper") {
      checkLongRun(judge, runs);
      checkWiderZone(judge, runs);
      showRuns(judge, runs, quantities);
    }
    await checkReconstruction(judge, runs, tier, PAPER_CLASSES, SHEETS_PIERCED);

    const times = [0, 0.5, 0.75, 1, 1.25, 1.5, ...tier === "paper" ? [3.15, 4.53, 6] : []];
    judge.outline(main, times.map((time) => ({ time })));
  },
} satisfies Validation;
