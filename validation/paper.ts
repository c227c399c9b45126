/** What the cases of the paper share. */
import {
  type Bound,
  type Case,
  type FinishedRun,
  type Judge,
  readFronts,
  reconstruct,
  type Tier,
} from "../mod.ts";
import { column, peak, valueAt } from "./rows.ts";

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

/**
 * The cubes that the published method cuts in the fronts of the last snapshot before the first
 * event. A conservative splice cuts none of its own.
 */
async function cubesAtFirstEvent({ folder, events, summary }: FinishedRun): Promise<number[]> {
  const { domain, topology } = summary.case as Case;
  const { bodies } = (await readFronts(folder)).findLast(({ time }) => !(time >= events[0]?.time))!;
  const options = { cell: topology.cell * domain.cell, method: "published" } as const;
  const rebuilt = await Promise.all(bodies.map((body) => reconstruct(body, options)));
  return [0, ...CLASSES].map((kind) =>
    rebuilt.reduce((sum, one) => sum + one.cubeClasses[kind], 0)
  );
}

/** Judges the cube classes of a flow's main run, and the volume of its conservative one. */
export async function checkReconstruction(
  judge: Judge,
  { main, conservative = main }: Record<string, FinishedRun>,
  tier: Tier,
  paperClasses: ClassShares,
  deviates?: Bound["deviates"],
): Promise<void> {
  const first = classShares(await cubesAtFirstEvent(main));
  const bound = { atMost: 1 * SLACK[tier], source: "The paper: under 1% in every case" };
  const rows = { "The paper": paperClasses, "Ours, before the first event": first };
  if (tier === "paper") {
    const whole = classShares(main.summary.cube_classes as number[]);
    showClasses(judge, { ...rows, "Ours, the whole run": whole });
    judge.check("Ambiguous cubes, per cent", ambiguousShare(whole), { ...bound, deviates });
  } else {
    showClasses(judge, rows);
    judge.check("Ambiguous cubes, per cent", ambiguousShare(first), bound);
  }

  const { series } = conservative;
  const start = series[0].volume;
  const drift = peak(series, (row) => Math.abs((row.volume + row.lost_volume) / start - 1)).value;
  const exact = { reference: 0, source: "Exact, for the conservative method" };
  judge.check("Drift of volume plus lost volume", drift, { ...exact, below: 1e-4 });
  const { lost_volume, volume_correction } = series.at(-1)!;
  judge.report("Share of the volume lost", lost_volume / start, exact);
  judge.report("Share of the volume corrected after advection", volume_correction / start, exact);
}

export function riseAt({ series }: FinishedRun, time: number): number {
  return valueAt(series, "centroid_y", time) - series[0].centroid_y;
}

/** Judges and plots how far a bubble's centroid has risen, in diameters. */
export function checkRise(
  judge: Judge,
  run: FinishedRun,
  expected: { time: number; reference: number; within: number; source: string },
): void {
  const { time, ...bound } = expected, { series } = run;
  const { reference, within, source } = bound;
  const rise = series.map((row) => ({ time: row.time, y: row.centroid_y - series[0].centroid_y }));
  judge.check(`Rise at t = ${time}, in D`, riseAt(run, time), bound);
  judge.plot({
    title: "Rise of the centroid",
    x: { label: "t √(g/D)" },
    y: { label: "rise / D" },
    curves: [
      { label: "Pinchoff", role: "ours", x: column(rise, "time"), y: column(rise, "y") },
      { label: source, role: "reference", x: [time], y: [reference], error: [within * reference] },
    ],
  });
}
