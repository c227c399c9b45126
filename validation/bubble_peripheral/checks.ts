import type { Bound, FinishedRun, Judge, Row, RunSettings, Tier, Validation } from "../../mod.ts";
import { countedEvents, firstTime } from "../drops.ts";
import { checkReconstruction, checkRise, endOf, riseAt, SLACK } from "../paper.ts";
import { mainRun, PAPER_NUMERICS, paperRun, type Quantities, showRuns } from "../paper_runs.ts";
import { judgeOf } from "../volume.ts";

const PAPER = "The paper, section 4.4";
// deno-fmt-ignore
const PAPER_CLASSES = {
  1: 29.05, 2: 29.89, 3: 0.53, 4: 0.04, 5: 18.63, 6: 0.33,
  8: 16.49, 9: 4.95, 10: 0.02, 11: 0.03, 12: 0.01, 14: 0.03,
};

const RISE = { reference: 3.62, within: 0.04, source: "Basilisk, D/128" };
/** Per cent of the volume. A skirt holds up to half of the gas, and may be erased whole. */
const MOST_ERASED = 60;

/**
 * The paper's coupling keeps a skirt two cells thick for long, and needs D/24 to form one at all.
 * The ring lasts one step, so that there is a row for each. README.md has the evidence.
 */
const QUICK_PAPER = [
  "domain.cell=1/24",
  "topology.threshold=2",
  "topology.cell=2",
  "output.every=0.015",
];

const THIN_SKIRT: Bound["deviates"] = {
  between: [3, 12],
  because: "The skirt is evenly thin, so a cell that cuts its waist leaves the rest near I = 1/2",
};

const FLOW = {
  cells: 32,
  set: [
    "topology.threshold=1",
    "topology.cell=1",
    "output.snapshots=0.5",
    "output.checkpoints=1",
  ],
  seconds: 700,
};

/** Whether the largest bubble has a ring below it. */
function capAndRing(bubbles: Row[]): boolean {
  const [cap, ...others] = bubbles.toSorted((a, b) => b.volume - a.volume);
  return others.some((ring) => ring.genus > 0 && ring.centroid_y < cap.centroid_y);
}

/** Soon after the skirt has parted. The cap then grows another, only to have it erased. */
const stop: RunSettings["stop"] = ({ time }, events) =>
  events.some((event) => event.kind === "breakup" && time >= event.time + 0.2);

function quantities(run: FinishedRun): Quantities {
  return {
    "Time of a cap and a ring": firstTime(run, capAndRing),
    "Rise at t = 6": riseAt(run, 6),
  };
}

function checkSkirt(judge: Judge, run: FinishedRun, isTimed: boolean): void {
  const shed = firstTime(run, capAndRing), source = PAPER;
  judge.check("The skirt breaks into a cap and a ring", shed > 0, { equals: true, source });
  const bound = { reference: 10, atLeast: 7, atMost: 13, runEnds: endOf(run), source };
  (isTimed ? judge.check : judge.report)("Time of a cap and a ring", shed, bound);
  const merges = countedEvents(run, "coalescence").filter(({ time }) => time > shed);
  judge.report("Merges after that", merges.length, { source: "Of bodies over 0.1% of the gas" });
}

function draw(judge: Judge, run: FinishedRun, tier: Tier): void {
  const shed = firstTime(run, capAndRing), end = run.series.at(-1)!.time;
  const times = (tier === "paper" ? [0, 2, 6, 10, 12] : [0, 1, 2, 4, 6]).filter((t) => t <= end);
  judge.outline(run, [
    ...times.map((time) => ({ time })),
    { time: shed - 0.25, label: "skirt" },
    { time: shed + 0.25, label: "cap and ring" },
  ]);
}

export default {
  runs: {
    quick: {
      main: { chaoticAfter: 4.5, seconds: 50 },
      paper: { set: [PAPER_NUMERICS, ...QUICK_PAPER], stop, seconds: 50 },
    },
    paper: {
      main: { ...mainRun(FLOW), chaoticAfter: 4.5 },
      paper: { ...paperRun(FLOW, "time.end=13", "output.every=0.01"), stop },
    },
  },
  check(judge, runs, tier) {
    const { main, paper } = runs, ofMain = judgeOf(judge, "main");
    checkSkirt(ofMain, main, false);
    checkSkirt(judgeOf(judge, "paper"), paper, tier === "paper");
    checkRise(judge, runs, { ...RISE, time: 6, within: RISE.within * SLACK[tier] });
    if (tier === "paper") {
      // The threshold is D/32, so that is the time of the first event.
      ofMain.check("The skirt is first thinner than D/32", main.events[0]?.time, {
        reference: 3.0,
        plusMinus: 0.7,
        runEnds: endOf(main),
        source: RISE.source,
      });
      showRuns(judge, runs, quantities);
    }
    checkReconstruction(judge, runs, tier, {
      classes: PAPER_CLASSES,
      mostErased: MOST_ERASED,
      ambiguous: THIN_SKIRT,
    });
    for (const run of [main, paper]) draw(judge, run, tier);
  },
} satisfies Validation;
