import type { Bound, FinishedRun, Judge, Validation } from "../../mod.ts";
import { countedEvents, finalDrops, firstTime } from "../drops.ts";
import { checkErased, checkReconstruction, checkRise, endOf, riseAt, SLACK } from "../paper.ts";
import { mainRun, PAPER_NUMERICS, paperRuns, type Quantities, showRuns } from "../paper_runs.ts";
import { erasedVolume, judgeOf } from "../volume.ts";

const PAPER = "The paper, section 4.4";
const PAPER_CLASSES = { 1: 28.6, 2: 31.8, 5: 18.7, 8: 15.9, 9: 5.0 };
/** Per cent of the volume on the paper's grid: by t = 1.5, and in the long run. */
const MOST_ERASED = { early: 2.5, late: 60 };

const FLOW = {
  cells: 32,
  set: ["time.end=6", "output.every=0.05", "output.checkpoints=1"],
  chaoticAfter: 3,
  seconds: 500,
};
const WIDER_ZONE = ["time.end=1.5", "domain.margin=16", "domain.growth=1.15"];

const TWO_RINGS = "The paper's coupling leaves two rings that have not torn by t = 6";

/** By run and count. README.md has the evidence. */
const FEW_EVENTS: Record<string, Record<string, Bound["deviates"]>> = {
  main: {
    "Merges": { between: [1, 2], because: "The upper ring tears only shortly before t = 6" },
  },
  paper: {
    "Breakups": { between: [1, 2], because: TWO_RINGS },
    "Merges": { between: [0, 2], because: TWO_RINGS },
    "Bubbles at the end": { between: [2, 2], because: TWO_RINGS },
  },
};

const THIN_SHEETS: Bound["deviates"] = {
  between: [1, 2],
  because: "Sheets near the thickness that marching cubes erases have an indicator near 1/2",
};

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
  return {
    "Breakups": countedEvents(run, "breakup").length,
    "Merges": countedEvents(run, "coalescence").length,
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

function checkLongRun(
  judge: Judge,
  run: FinishedRun,
  misses: Record<string, Bound["deviates"]>,
): void {
  const source = `${PAPER}.1`;
  for (const [name, count] of Object.entries(counts(run))) {
    judge.check(name, count, { atLeast: 3, source, deviates: misses[name] });
  }
  judge.report("Second breakup", secondBreakup(run), { reference: 3.15, source });
  judge.report("A bubble is 0.05 D off the axis", offAxisTime(run), { reference: 4.53, source });
}

/** Only on cells smaller than the triangles does their refinement before marching cubes matter. */
function checkHalfCell(judge: Judge, { paper, half_cell }: Record<string, FinishedRun>): void {
  const order = Math.log2(erasedVolume(paper) / erasedVolume(half_cell));
  const source = "The paper, section 4.1: second order for a sphere";
  judge.check("Order of the erased volume in the cell", order, { atLeast: 1, source });
  const pierced = piercedTime(half_cell) > 0;
  judge.check("One bubble of genus 1 (half_cell)", pierced, { equals: true, source: PAPER });
}

const HOLES = {
  main: { reference: 1.13, source: "Basilisk, D/256: the film falls below D/64" },
  paper: { reference: 1.0, source: PAPER },
};

export default {
  runs: {
    quick: {
      main: { seconds: 8 },
      paper: { set: [PAPER_NUMERICS], seconds: 8 },
      half_cell: { set: [PAPER_NUMERICS, "topology.cell=0.5"], seconds: 8 },
    },
    paper: {
      ...paperRuns(FLOW),
      wide: mainRun({ ...FLOW, seconds: 120 }, ...WIDER_ZONE),
    },
  },
  check(judge, runs, tier) {
    const times = [0, 0.5, 0.75, 1, 1.25, 1.5, ...tier === "paper" ? [3.15, 4.53, 6] : []];
    for (const [name, against] of Object.entries(HOLES)) {
      const [own, run] = [judgeOf(judge, name), runs[name]];
      const bound = { ...against, atLeast: 0.95, atMost: 1.3, runEnds: endOf(run) };
      own.check("Time of one bubble of genus 1", piercedTime(run), bound);
      if (tier === "paper") checkLongRun(own, run, FEW_EVENTS[name]);
      judge.outline(run, times.map((time) => ({ time })));
    }
    const within = 0.03 * SLACK[tier];
    checkRise(judge, runs, { time: 1, reference: 0.543, within, source: "Basilisk, D/256" });
    if (tier === "paper") {
      const early = erasedVolume(runs.paper, 1.5);
      checkErased(judge, "Volume erased by t = 1.5, per cent (paper)", early, MOST_ERASED.early);
      checkWiderZone(judge, runs);
      showRuns(judge, runs, quantities);
    } else checkHalfCell(judge, runs);
    const mostErased = tier === "paper" ? MOST_ERASED.late : MOST_ERASED.early * SLACK.quick;
    const ambiguous = tier === "paper" ? THIN_SHEETS : undefined;
    checkReconstruction(judge, runs, tier, { classes: PAPER_CLASSES, mostErased, ambiguous });
  },
} satisfies Validation;
