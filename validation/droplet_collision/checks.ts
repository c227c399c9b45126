import type { FinishedRun, Judge, Row, Validation } from "../../mod.ts";
import { describeDrops, finalDrops, firstTime, loneDrop, scenes } from "../drops.ts";
import { checkReconstruction, SLACK } from "../paper.ts";
import { paperRun, paperRuns, type Quantities, showRuns } from "../paper_runs.ts";
import { column, peak } from "../rows.ts";

const WEBER = 59.2;
/** t* = t μ / (ρ D²) for a time in D / U_rel. */
const VISCOUS_TIME = 0.022 / Math.sqrt(WEBER);
const PAPER = "The paper, section 4.3";
const BASILISK = "Basilisk, head-on, D/128";
const PAPER_CLASSES = { 1: 26.5, 2: 33.5, 5: 18.5, 8: 17.5, 9: 4.0 };

const FLOW = { cells: 33, set: ["output.checkpoints=2.75"], seconds: 300 };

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

function checkApproach(judge: Judge, run: FinishedRun, slack: number): void {
  const { contact, separation } = stages(run), approach = approachOf(run);
  const bound = { reference: WEBER, within: 0.03 * slack, source: PAPER };
  judge.check("Peak Weber number", peak(approach, (row) => row.weber).value, bound);
  judge.report("Contact, t*", contact * VISCOUS_TIME, { reference: 0.017, source: PAPER });

  const ids = new Set(scenes(run).flatMap(({ drops }) => column(drops, "id")));
  const merges = run.events.filter(({ time, parents }) =>
    !(time >= contact + separation) && parents.filter((id) => ids.has(id)).length > 1
  );
  judge.check("Coalescences before separation", merges.length, { equals: 1, source: PAPER });

  const x = column(approach, "time");
  const unhindered = x.map((time) => WEBER * (time / 6) * (time / 6));
  judge.plot({
    title: "Weber number during the run-up",
    x: { label: "t U_rel / D" },
    y: { label: "We" },
    curves: [
      { label: "Pinchoff", role: "ours", x, y: column(approach, "weber") },
      { label: "Constant acceleration", role: "reference", x, y: unhindered },
    ],
  });
}

function checkShapes(judge: Judge, run: FinishedRun, slack: number): void {
  const { contact, merged, disc, separation } = stages(run);
  const source = BASILISK;
  judge.check("Disc diameter, in D", disc.value, { reference: 2.16, within: 0.05 * slack, source });
  judge.check("Time of the disc", disc.time, { reference: 2.6, plusMinus: 0.4 * slack, source });
  const afterDisc = merged.filter(({ time }) => time > disc.time);
  const thread = peak(afterDisc, (drop) => drop.extent_x / diameter(drop));
  judge.check("Thread, length over width", thread.value, { atLeast: 2, source: PAPER });
  judge.check("Time of separation", separation, { reference: 13.4, plusMinus: 2 * slack, source });

  const x = column(merged, "time");
  judge.plot({
    title: "Size of the merged drop",
    x: { label: "time after contact, in D / U_rel" },
    y: { label: "size / D" },
    curves: [
      { label: "Diameter", role: "ours", x, y: merged.map(diameter) },
      { label: "Length", role: "ours", x, y: column(merged, "extent_x") },
      { label: source, role: "reference", x: [2.6], y: [2.16], error: [2.16 * 0.05 * slack] },
    ],
  });
  judge.outline(run, [
    { time: contact - 0.25, label: "contact" },
    { time: contact + disc.time, label: "disc" },
    { time: contact + 2 * disc.time },
    { time: contact + thread.time, label: "thread" },
    { time: contact + separation + 0.5, label: "separation" },
    { time: run.series.at(-1)!.time },
  ]);
}

function checkThresholds(judge: Judge, runs: Record<string, FinishedRun>): void {
  const source = `${PAPER}.1`;
  const [whole, fifth, tenth] = [runs.whole, runs.fifth, runs.main].map(stages);
  const lead = Math.min(fifth.contact, tenth.contact) - whole.contact;
  judge.check("Lead of the coalescence with δ = Δx", lead, { above: 0, source });

  const holes = [whole, fifth, tenth].map(({ merged }) => merged.find((drop) => drop.genus > 0));
  const holed = ["Δx", "Δx/5", "Δx/10"].filter((_, index) => holes[index]).join(", ");
  judge.check("Thresholds that open a hole", holed || "none", { equals: "Δx", source });
  const opened = (whole.contact + (holes[0]?.time ?? NaN)) * VISCOUS_TIME;
  judge.report("The hole opens, t*", opened, { reference: 0.0308, source });

  judge.check("Drops with δ = Δx/5", describeDrops(finalDrops(runs.fifth)), {
    equals: describeDrops(finalDrops(runs.main)),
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
    quick: { main: { seconds: 50 } },
    paper: {
      ...paperRuns(FLOW),
      fifth: paperRun(FLOW, FLOW.cells, "topology.threshold=1/5"),
      whole: paperRun(FLOW, FLOW.cells, "topology.threshold=1"),
    },
  },
  async check(judge, runs, tier) {
    checkApproach(judge, runs.main, SLACK[tier]);
    checkShapes(judge, runs.main, SLACK[tier]);
    const drops = finalDrops(runs.main);
    judge.check("Drops at the end", drops.length, { reference: 3, atLeast: 2, source: PAPER });
    const figure = tier === "paper" ? judge.check : judge.report;
    figure("Drops", describeDrops(drops), {
      equals: "three, the middle one smallest",
      source: PAPER,
    });
    if (tier === "paper") {
      checkThresholds(judge, runs);
      showRuns(judge, runs, quantities);
    }
    await checkReconstruction(judge, runs, tier, PAPER_CLASSES);
  },
} satisfies Validation;
