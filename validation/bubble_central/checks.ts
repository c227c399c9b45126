import type { FinishedRun, Judge, Validation } from "../../mod.ts";
import { finalDrops, firstTime } from "../drops.ts";
import { checkReconstruction, checkRise, SLACK } from "../paper.ts";

const PAPER = "The paper, section 4.4";
const PAPER_CLASSES = { 1: 28.6, 2: 31.8, 5: 18.7, 8: 15.9, 9: 5.0 };

function checkLongRun(judge: Judge, run: FinishedRun, pierced: number): void {
  const source = `${PAPER}.1`;
  const count = (kind: string) => run.events.filter((event) => event.kind === kind).length;
  judge.check("Breakups", count("breakup"), { atLeast: 3, source });
  judge.check("Merges", count("coalescence"), { atLeast: 3, source });
  judge.check("Bubbles at the end", finalDrops(run).length, { atLeast: 3, source });

  const second = firstTime(run, (bubbles) => bubbles.length > 1, pierced);
  judge.report("Second breakup", second, { reference: 3.15, source });
  const offAxis = firstTime(
    run,
    (bubbles) => bubbles.some((bubble) => Math.hypot(bubble.centroid_x, bubble.centroid_z) > 0.05),
  );
  judge.report("A bubble is 0.05 D off the axis", offAxis, { reference: 4.53, source });
}

export default {
  runs: {
    quick: { main: { seconds: 15 } },
    paper: {
      main: {
        set: ["domain.cell=1/32", "topology.method=published", "time.end=6"],
        chaoticAfter: 3,
        seconds: 1500,
      },
    },
  },
  check(judge, { main }, tier) {
    const pierced = firstTime(main, (bubbles) => bubbles.length === 1 && bubbles[0].genus === 1);
    judge.check("Time of one bubble of genus 1", pierced, {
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
    if (tier === "paper") checkLongRun(judge, main, pierced);
    checkReconstruction(judge, main, tier, PAPER_CLASSES);

    const times = [0, 0.5, 0.75, 1, 1.25, 1.5, ...tier === "paper" ? [3.15, 4.53, 6] : []];
    judge.outline(main, times.map((time) => ({ time })));
  },
} satisfies Validation;
