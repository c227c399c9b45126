/** What the cases of the paper share. */
import type { Bound, Case, FinishedRun, Judge, Tier } from "../mod.ts";
import { column, valueAt } from "./rows.ts";
import { checkConserved, checkCorrection, erasedVolume, judgeOf } from "./volume.ts";

/** Quick bounds are this many times the paper tier's, where a check does not give its own. */
export const SLACK: Record<Tier, number> = { quick: 3, paper: 1 };

/** The marching-cubes classes that hold more than one sheet. */
const AMBIGUOUS = [3, 4, 6, 7, 10, 12, 13];

export const CLASSES = Array.from({ length: 14 }, (_, index) => index + 1);

/** Per cent of the cut cubes, by class. A class that is left out has none. */
export type ClassShares = Record<number, number>;

export function classShares(counts: number[]): ClassShares {
  const cut = CLASSES.reduce((sum, kind) => sum + counts[kind], 0);
  return Object.fromEntries(CLASSES.map((kind) => [kind, 100 * counts[kind] / cut]));
}

export function ambiguousShare(shares: ClassShares): number {
  return AMBIGUOUS.reduce((sum, kind) => sum + shares[kind], 0);
}

export function showClasses(judge: Judge, rows: Record<string, ClassShares>): void {
  judge.table({
    title: "Cut cubes by class, per cent",
    columns: ["", ...CLASSES.map((kind) => `C${kind}`)],
    rows: Object.entries(rows).map((
      [name, shares],
    ) => [name, ...CLASSES.map((kind) => shares[kind] ?? 0)]),
    note: `Ambiguous: ${AMBIGUOUS.map((kind) => `C${kind}`).join(", ")}.`,
  });
}

function caseOf({ summary }: FinishedRun): Case {
  return summary.case as Case;
}

/** The latest time that a run could have reached. */
export function endOf(run: FinishedRun): number {
  return caseOf(run).time.end;
}

/** No source gives what the published method erases, so each flow's README sets its limit. */
export function checkErased(judge: Judge, name: string, erased: number, atMost: number): void {
  judge.check(name, erased, { atMost, source: "A limit of ours; see the case's README" });
}

/** Judges what each run does to the volume, and the cubes that the `paper` run cuts. */
export function checkReconstruction(
  judge: Judge,
  runs: Record<string, FinishedRun>,
  tier: Tier,
  expected: { classes: ClassShares; mostErased: number; ambiguous?: Bound["deviates"] },
): void {
  checkCorrection(judge, runs);
  for (const [name, run] of Object.entries(runs)) {
    const own = judgeOf(judge, name);
    if (caseOf(run).topology.method === "conservative") checkConserved(own, run);
    else checkErased(own, "Volume erased, per cent", erasedVolume(run), expected.mostErased);
  }
  const ours = classShares(runs.paper.summary.cube_classes as number[]);
  showClasses(judge, { "The paper": expected.classes, "Our paper run": ours });
  judgeOf(judge, "paper").check("Ambiguous cubes, per cent", ambiguousShare(ours), {
    atMost: 1 * SLACK[tier],
    source: "The paper: under 1% in every case",
    deviates: expected.ambiguous,
  });
}

export function riseAt({ series }: FinishedRun, time: number): number {
  return valueAt(series, "centroid_y", time) - series[0].centroid_y;
}

/** Judges how far the centroid of `main` has risen, in diameters, and sets `paper` beside it. */
export function checkRise(
  judge: Judge,
  { main, paper }: Record<string, FinishedRun>,
  expected: { time: number; reference: number; within: number; source: string },
): void {
  const { time, ...bound } = expected, { reference, within, source } = bound;
  const name = `Rise at t = ${time}, in D`;
  judgeOf(judge, "main").check(name, riseAt(main, time), bound);
  if (paper.series.at(-1)!.time >= time) {
    judgeOf(judge, "paper").report(name, riseAt(paper, time), bound);
  }
  judge.plot({
    title: "Rise of the centroid",
    x: { label: "t √(g/D)" },
    y: { label: "rise / D" },
    curves: [
      ...Object.entries({ main, paper }).map(([label, { series }]) => ({
        label,
        role: "ours" as const,
        x: column(series, "time"),
        y: series.map((row) => row.centroid_y - series[0].centroid_y),
      })),
      { label: source, role: "reference", x: [time], y: [reference], error: [within * reference] },
    ],
  });
}
