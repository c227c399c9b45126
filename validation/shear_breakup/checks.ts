import type { Bound, FinishedRun, Judge, RunSettings, Validation } from "../../mod.ts";
import { describeDrops, finalDrops, firstTime, loneDrop, scenes } from "../drops.ts";
import { checkReconstruction } from "../paper.ts";
import { paperRun, paperRuns, type Quantities, showRuns } from "../paper_runs.ts";
import { column, peak } from "../rows.ts";

const PAPER = "The paper, section 4.2";
const PAPER_CLASSES = { 1: 19.5, 2: 38.4, 3: 0.0005, 5: 15.8, 8: 24.4, 9: 1.9 };
const THREE_DROPS = "three, the middle one largest";
const EXPERIMENT = "Sibillo et al. (2006), as the paper reports it";

const MIDDLE_PARTS: Bound["deviates"] = {
  between: [4, 4],
  because: "The middle drop pinches in two, also at D/45 and with a wider fine zone",
};
const EARLY: Bound["deviates"] = {
  between: [50.2, 51.3],
  because: "The time has converged: D/45 gives 50.6, and a wider fine zone 50.8",
};

const FLOW = { cells: 33, set: ["output.checkpoints=5"], seconds: 500 };

/** The paper's grid, with the threshold and the marching-cubes cell both at `cells`. */
function finer(cells: number): RunSettings {
  return paperRun(FLOW, FLOW.cells, `topology.threshold=${cells}`, `topology.cell=${cells}`);
}

function breakupTime(run: FinishedRun): number {
  return firstTime(run, (drops) => drops.length > 1);
}

/** The drops when there are first more than two: both ends pinch off, but not in one step. */
function firstDrops(run: FinishedRun): string {
  return describeDrops(scenes(run).find(({ drops }) => drops.length > 2)?.drops ?? []);
}

function longestTime(run: FinishedRun): number {
  return peak(loneDrop(run, 0, breakupTime(run)), (body) => body.extent_x).time;
}

function quantities(run: FinishedRun): Quantities {
  return {
    "Drops once the ends are off": firstDrops(run),
    "Drops at the end": finalDrops(run).length,
    "Time of breakup": breakupTime(run),
    "Time of greatest length": longestTime(run),
  };
}

function checkThresholds(judge: Judge, runs: Record<string, FinishedRun>): void {
  const { main, quarter, eighth } = runs;
  const pairs = [
    { label: "Δx/4", run: quarter, coarser: main, reference: 57.11 - 56.93 },
    { label: "Δx/8", run: eighth, coarser: quarter, reference: 57.35 - 57.11 },
  ];
  for (const { label, run, coarser, reference } of pairs) {
    const source = `${PAPER}.1`;
    judge.check(`First drops with δ = ${label}`, firstDrops(run), { equals: THREE_DROPS, source });
    judge.check(`Drops at the end with δ = ${label}`, finalDrops(run).length, {
      equals: finalDrops(main).length,
      source: "The run with δ = Δx/2",
    });
    const delay = breakupTime(run) - breakupTime(coarser);
    judge.check(`Delay of the breakup with δ = ${label}`, delay, { reference, above: 0, source });
  }
}

export default {
  runs: {
    quick: { main: { seconds: 60 } },
    paper: { ...paperRuns(FLOW), quarter: finer(1 / 4), eighth: finer(1 / 8) },
  },
  async check(judge, runs, tier) {
    const { main } = runs;
    const breakup = breakupTime(main);
    const whole = loneDrop(main, 0, breakup);
    const longest = longestTime(main);

    judge.check("Drops at the end", finalDrops(main).length, {
      reference: 3,
      source: EXPERIMENT,
      ...tier === "paper" ? { equals: 3, deviates: MIDDLE_PARTS } : { atLeast: 2 },
    });
    // The quick grid has to break the drop; when and into what is judged on the paper's grid.
    const figure = tier === "paper" ? judge.check : judge.report;
    figure("Drops once the ends are off", firstDrops(main), {
      equals: THREE_DROPS,
      source: EXPERIMENT,
    });
    figure("Time of breakup", breakup, {
      reference: 57,
      within: 0.1,
      source: PAPER,
      deviates: EARLY,
    });
    figure("Time of greatest length", longest, { reference: 47, within: 0.15, source: PAPER });
    if (tier === "paper") {
      checkThresholds(judge, runs);
      showRuns(judge, runs, quantities);
    }
    await checkReconstruction(judge, runs, tier, PAPER_CLASSES);

    const [x, y] = [column(whole, "time"), column(whole, "extent_x")];
    judge.plot({
      title: "Length of the drop until it breaks",
      x: { label: "t × shear rate" },
      y: { label: "length along the flow / D" },
      curves: [{ label: "Pinchoff", role: "ours", x, y }],
    });
    judge.outline(main, [
      { time: 0 },
      { time: 5 },
      { time: 26 },
      { time: longest, label: "longest" },
      { time: Math.floor(breakup), label: "before breakup" },
      { time: Math.floor(breakup) + 1, label: "after breakup" },
      { time: 65 },
    ]);
  },
} satisfies Validation;
