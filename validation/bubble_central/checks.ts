import type { FinishedRun, Judge, Validation } from "../../mod.ts";
import { finalDrops, firstTime } from "../drops.ts";
import { checkReconstruction, checkRise, riseAt, SLACK } from "../paper.ts";
import { paperRun, paperRuns, type Quantities, showRuns } from "../paper_runs.ts";

const PAPER = "The paper, section 4.4";
const PAPER_CLASSES = { 1: 28.6, 2: 31.8, 5: 18.7, 8: 15.9, 9: 5.0 };

const FLOW = {
  cells: 32,
  set: ["time.end=6", "output.every=0.05", "output.checkpoints=1"],
  chaoticAfter: 3,
  seconds: 400,
};
const WIDER_ZONE = ["time.end=1.5", "domain.margin=16", "domain.growth=1.15"];

function piercedTime(run: FinishedRun): number {
  return firstTime(run, (bubbles) => bubbles.length === 1 && bubbles[0].genus === 1);
}

function secondBreakup(run: FinishedRun): number {
  return firstTime(run, (bubbles) => bubbles.length > 1, piercedTime(run));
}

function quantities(run: FinishedRun): Quantities {
  return {
    "Time of one bubble of genus 1": piercedTime(run),
    "Rise at t = 1": riseAt(run, 1),
    "Second breakup": secondBreakup(run),
    "Bubbles at the end": finalDrops(run).length,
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

function checkLongRun(judge: Judge, run: FinishedRun): void {
  const source = `${PAPER}.1`;
  const count = (kind: string) => run.events.filter((event) => event.kind === kind).length;
  judge.check("Breakups", count("breakup"), { atLeast: 3, source });
  judge.check("Merges", count("coalescence"), { atLeast: 3, source });
  judge.check("Bubbles at the end", finalDrops(run).length, { atLeast: 3, source });

  judge.report("Second breakup", secondBreakup(run), { reference: 3.15, source });
  const offAxis = firstTime(
    run,
    (bubbles) => bubbles.some((bubble) => Math.hypot(bubble.centroid_x, bubble.centroid_z) > 0.05),
  );
  judge.report("A bubble is 0.05 D off the axis", offAxis, { reference: 4.53, source });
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
      checkLongRun(judge, main);
      checkWiderZone(judge, runs);
      showRuns(judge, runs, quantities);
    }
    await checkReconstruction(judge, runs, tier, PAPER_CLASSES);

    const times = [0, 0.5, 0.75, 1, 1.25, 1.5, ...tier === "paper" ? [3.15, 4.53, 6] : []];
    judge.outline(main, times.map((time) => ({ time })));
  },
} satisfies Validation;
