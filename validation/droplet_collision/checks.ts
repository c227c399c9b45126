import type { FinishedRun, Judge, Row, Tier, Validation } from "../../mod.ts";
import {
  countedEvents,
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

const WEBER = 59.2;
/** t* = t μ / (ρ D²) for a time in D / U_rel. */
const VISCOUS_TIME = 0.022 / Math.sqrt(WEBER);
const PAPER = "The paper, section 4.3";
const BASILISK = "Basilisk, head-on, D/128";
const PAPER_CLASSES = { 1: 26.5, 2: 33.5, 5: 18.5, 8: 17.5, 9: 4.0 };
const EXPERIMENT = "Finotello et al. (2018), as the paper reports it";
const DISC = { reference: 2.16, within: 0.05, source: BASILISK };
/** Per cent of the volume, on the paper's grid. */
const MOST_ERASED = 6;

const FLOW = { cells: 33, set: ["time.end=23", "output.checkpoints=2.75"], seconds: 700 };

const diameter = (drop: Row) => (drop.extent_y + drop.extent_z) / 2;

/** The stages of a collision. The times in `merged`, and `separation`, count from contact. */
function stages(run: FinishedRun) {
  const contact = firstTime(run, (drops) => drops.length === 1);
  const parted = firstTime(run, (drops) => drops.length > 1, contact);
  const merged = loneDrop(run, contact, parted)
    .map((drop): Row => ({ ...drop, time: drop.time - contact }));
  return { contact, merged, disc: peak(merged, diameter), separation: parted - contact };
}

/** The Weber number at each row before contact. */
function approachOf(run: FinishedRun): Row[] {
  const { contact } = stages(run);
  return scenes(run).filter(({ time, drops }) => drops.length === 2 && !(time > contact))
    .map(({ time, drops: [left, right] }) => {
      const speed = left.velocity_x - right.velocity_x;
      return { time, weber: WEBER * speed * speed };
    });
}

function quantities(run: FinishedRun): Quantities {
  const { contact, disc, separation } = stages(run);
  return {
    "Peak Weber number": peak(approachOf(run), (row) => row.weber).value,
    "Contact": contact,
    "Disc diameter": disc.value,
    "Time of the disc": disc.time,
    "Time of separation": separation,
    "Drops": describeDrops(finalDrops(run)),
  };
}

/** What both numerics must show: the set-up's speed, and the stages in their order. */
function checkStages(judge: Judge, run: FinishedRun, tier: Tier): void {
  const { contact, merged, disc, separation } = stages(run), drops = finalDrops(run);
  const weber = peak(approachOf(run), (row) => row.weber).value, source = EXPERIMENT;
  const intended = { reference: WEBER, within: 0.03 * SLACK[tier], source: PAPER };
  judge.check("Peak Weber number", weber, intended);
  judge.report("Contact, t*", contact * VISCOUS_TIME, { reference: 0.017, source: PAPER });

  const merges = countedEvents(run, "coalescence")
    .filter(({ time }) => !(time >= contact + separation));
  judge.check("Coalescences before separation", merges.length, { equals: 1, source });
  const thread = threadOf(merged, disc.time).value;
  judge.check("Thread, length over width", thread, { atLeast: 2, source });
  judge.check("Drops at the end", drops.length, { atLeast: 2, source });
  const figure = tier === "paper" ? judge.check : judge.report;
  figure("Drops", describeDrops(drops), { equals: "three, the middle one smallest", source });
}

function threadOf(merged: Row[], discTime: number): { time: number; value: number } {
  const afterDisc = merged.filter(({ time }) => time > discTime);
  return peak(afterDisc, (drop) => drop.extent_x / diameter(drop));
}

/** The paper's own times lie well within Basilisk's bounds, so both runs have the same. */
function checkTimes(judge: Judge, run: FinishedRun, slack: number): void {
  const { contact, disc, separation } = stages(run), runEnds = endOf(run) - contact;
  judge.check("Time of the disc after contact", disc.time, {
    reference: 2.6,
    plusMinus: 0.4 * slack,
    runEnds,
    source: `${BASILISK}; near 2.7 in the paper`,
  });
  judge.check("Time of separation after contact", separation, {
    reference: 13.4,
    plusMinus: 2 * slack,
    runEnds,
    source: `${BASILISK}; from 11.6 to 15.2 in the paper`,
  });
}

function draw(judge: Judge, runs: Record<string, FinishedRun>, slack: number): void {
  const all = Object.entries(runs), x = column(approachOf(runs.main), "time");
  const curve = (label: string, rows: Row[], measure: (row: Row) => number) => (
    { label, role: "ours" as const, x: column(rows, "time"), y: rows.map(measure) }
  );
  const unhindered = x.map((time) => WEBER * (time / 6) * (time / 6));
  judge.plot({
    title: "Weber number during the run-up",
    x: { label: "t U_rel / D" },
    y: { label: "We" },
    curves: [
      ...all.map(([name, run]) => curve(name, approachOf(run), (row) => row.weber)),
      { label: "Constant acceleration", role: "reference", x, y: unhindered },
    ],
  });
  const error = [DISC.reference * DISC.within * slack];
  judge.plot({
    title: "Size of the merged drop",
    x: { label: "time after contact, in D / U_rel" },
    y: { label: "size / D" },
    curves: [
      ...all.flatMap(([name, run]) => [
        curve(`Diameter, ${name}`, stages(run).merged, diameter),
        curve(`Length, ${name}`, stages(run).merged, (drop) => drop.extent_x),
      ]),
      { label: BASILISK, role: "reference", x: [2.6], y: [DISC.reference], error },
    ],
  });
  for (const [, run] of all) {
    const { contact, merged, disc, separation } = stages(run);
    judge.outline(run, [
      { time: contact - 0.25 },
      { time: contact + disc.time, label: "disc" },
      { time: contact + 2 * disc.time },
      { time: contact + threadOf(merged, disc.time).time, label: "thread" },
      { time: contact + separation + 0.5, label: "separation" },
      { time: run.series.at(-1)!.time },
    ], { time: contact, label: "contact" });
  }
}

function checkThresholds(judge: Judge, runs: Record<string, FinishedRun>): void {
  const source = `${PAPER}.1`;
  const [whole, fifth, tenth] = [runs.whole, runs.fifth, runs.paper].map(stages);
  const lead = Math.min(fifth.contact, tenth.contact) - whole.contact;
  judge.check("Lead of the coalescence with δ = Δx", lead, { above: 0, source });

  const holes = [whole, fifth, tenth].map(({ merged }) => merged.find((drop) => drop.genus > 0));
  const holed = ["Δx", "Δx/5", "Δx/10"].filter((_, index) => holes[index]).join(", ");
  judge.check("Thresholds that open a hole", holed || "none", { equals: "Δx", source });
  const opened = (whole.contact + (holes[0]?.time ?? NaN)) * VISCOUS_TIME;
  judge.report("The hole opens, t*", opened, { reference: 0.0308, source });

  judge.check("Drops with δ = Δx/5", describeDrops(finalDrops(runs.fifth)), {
    equals: describeDrops(finalDrops(runs.paper)),
    source,
  });
  judge.check("Separation with δ = Δx/5", fifth.separation, {
    reference: tenth.separation,
    plusMinus: 0.4,
    source: "The run with δ = Δx/10",
  });
}

export default {
  runs: {
    quick: {
      main: { stop: stopAfterBreakup(1.5), seconds: 50 },
      paper: { set: [PAPER_NUMERICS], stop: stopAfterBreakup(0.5), seconds: 45 },
    },
    paper: {
      ...paperRuns(FLOW),
      fifth: paperRun(FLOW, "topology.threshold=1/5"),
      whole: paperRun(FLOW, "topology.threshold=1"),
    },
  },
  check(judge, runs, tier) {
    const { main, paper } = runs, slack = SLACK[tier];
    for (const [name, run] of Object.entries({ main, paper })) {
      const own = judgeOf(judge, name), figure = run === main ? own.check : own.report;
      checkStages(own, run, tier);
      checkTimes(own, run, slack);
      figure("Disc diameter, in D", stages(run).disc.value, {
        ...DISC,
        within: DISC.within * slack,
      });
    }
    if (tier === "paper") {
      checkThresholds(judge, runs);
      showRuns(judge, runs, quantities);
    }
    const mostErased = MOST_ERASED * slack;
    checkReconstruction(judge, runs, tier, { classes: PAPER_CLASSES, mostErased });
    draw(judge, { main, paper }, slack);
  },
} satisfies Validation;
