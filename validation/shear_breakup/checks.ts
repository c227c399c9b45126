import type { Bound, FinishedRun, Judge, RunSettings, Tier, Validation } from "../../mod.ts";
import {
  describeDrops,
  finalDrops,
  firstTime,
  loneDrop,
  scenes,
  stopAfterBreakup,
} from "../drops.ts";
import { checkReconstruction, endOf, SLACK } from "../paper.ts";
import { PAPER_NUMERICS, paperRun, paperRuns, type Quantities, showRuns } from "../paper_runs.ts";
import { column, peak } from "../rows.ts";
import { judgeOf } from "../volume.ts";

const PAPER = "The paper, section 4.2";
const PAPER_CLASSES = { 1: 19.5, 2: 38.4, 3: 0.0005, 5: 15.8, 8: 24.4, 9: 1.9 };
const THREE_DROPS = "three, the middle one largest";
const EXPERIMENT = "Sibillo et al. (2006), as the paper reports it";
/** Per cent of the volume, on the paper's grid. */
const MOST_ERASED = 2.5;

const MIDDLE_PARTS: Bound["deviates"] = {
  between: [4, 4],
  because: "Inertia pinches the middle drop in two; at the experiment's lower Re it stays whole",
};

const EARLY_BREAKUP: Bound["deviates"] = {
  between: [50, 51.3],
  because: "A boundary-integral solution breaks at 50.8, and a finer grid moves ours away from 57",
};

const FLOW = { cells: 33, set: ["output.checkpoints=5"], seconds: 750 };

/** The paper's run, with the threshold and the marching-cubes cell both at `cells`. */
function finer(cells: number): RunSettings {
  return paperRun(FLOW, `topology.threshold=${cells}`, `topology.cell=${cells}`);
}

function breakupTime(run: FinishedRun): number {
  return firstTime(run, (drops) => drops.length > 1);
}

/** The drops when there are first more than two: both ends pinch off, but not in one step. */
function firstDrops(run: FinishedRun): string {
  return describeDrops(scenes(run).find(({ drops }) => drops.length > 2)?.drops ?? finalDrops(run));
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

/** The quick grid has to break the drop; into what is judged on the paper's grid. */
function checkDrops(
  judge: Judge,
  run: FinishedRun,
  tier: Tier,
  deviates?: Bound["deviates"],
): void {
  const source = EXPERIMENT, count = finalDrops(run).length;
  const figure = tier === "paper" ? judge.check : judge.report;
  judge.check("The drop breaks up", count > 1, { equals: true, source });
  figure("Drops once the ends are off", firstDrops(run), { equals: THREE_DROPS, source });
  figure("Drops at the end", count, { equals: 3, source, deviates });
}

function showTimes(figure: Judge["check"], run: FinishedRun, deviates?: Bound["deviates"]): void {
  const against = { runEnds: endOf(run), source: PAPER };
  figure("Time of breakup", breakupTime(run), { reference: 57, within: 0.1, ...against, deviates });
  figure("Time of greatest length", longestTime(run), { reference: 47, within: 0.15, ...against });
}

function checkThresholds(judge: Judge, runs: Record<string, FinishedRun>): void {
  const { paper, quarter, eighth } = runs, source = `${PAPER}.1`;
  const pairs = [
    { label: "Δx/4", run: quarter, coarser: paper, reference: 57.11 - 56.93 },
    { label: "Δx/8", run: eighth, coarser: quarter, reference: 57.35 - 57.11 },
  ];
  for (const { label, run, coarser, reference } of pairs) {
    judge.check(`First drops with δ = ${label}`, firstDrops(run), { equals: THREE_DROPS, source });
    judge.check(`Drops at the end with δ = ${label}`, finalDrops(run).length, {
      equals: finalDrops(paper).length,
      source: "The run with δ = Δx/2",
    });
    const delay = breakupTime(run) - breakupTime(coarser);
    judge.check(`δ = ${label} delays the breakup`, delay > 0, { equals: true, source });
    judge.report(`Delay of the breakup with δ = ${label}`, delay, { reference, source });
  }
}

function draw(judge: Judge, runs: Record<string, FinishedRun>): void {
  judge.plot({
    title: "Length of the drop until it breaks",
    x: { label: "t × shear rate" },
    y: { label: "length along the flow / D" },
    curves: Object.entries(runs).map(([label, run]) => {
      const whole = loneDrop(run, 0, breakupTime(run));
      return { label, role: "ours", x: column(whole, "time"), y: column(whole, "extent_x") };
    }),
  });
  for (const run of Object.values(runs)) {
    const breakup = Math.floor(breakupTime(run));
    judge.outline(run, [
      ...[0, 5, 26, run.series.at(-1)!.time].map((time) => ({ time })),
      { time: longestTime(run), label: "longest" },
      { time: breakup, label: "before breakup" },
      { time: breakup + 1, label: "after breakup" },
    ]);
  }
}

export default {
  runs: {
    quick: {
      main: { seconds: 60 },
      paper: { set: [PAPER_NUMERICS], stop: stopAfterBreakup(2), seconds: 45 },
    },
    paper: { ...paperRuns(FLOW), quarter: finer(1 / 4), eighth: finer(1 / 8) },
  },
  check(judge, runs, tier) {
    const { main, paper } = runs;
    const [ofMain, ofPaper] = [judgeOf(judge, "main"), judgeOf(judge, "paper")];
    checkDrops(ofMain, main, tier, MIDDLE_PARTS);
    showTimes(ofMain.report, main);
    checkDrops(ofPaper, paper, tier);
    showTimes(tier === "paper" ? ofPaper.check : ofPaper.report, paper, EARLY_BREAKUP);
    if (tier === "paper") {
      checkThresholds(judge, runs);
      showRuns(judge, runs, quantities);
    }
    const mostErased = MOST_ERASED * SLACK[tier];
    checkReconstruction(judge, runs, tier, { classes: PAPER_CLASSES, mostErased });
    draw(judge, { main, paper });
  },
} satisfies Validation;
