import type { FinishedRun, Row, Simulation, Validation } from "../../mod.ts";
import { finalDrops, firstTime } from "../drops.ts";
import { column, peak } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const POINTS = Deno.readTextFileSync(new URL("measured.csv", import.meta.url))
  .trim().split(/\r?\n/).slice(1).map((line) => {
    const [weber, offset, outcome, note, source] = line.split(",");
    return { weber, offset, outcome, note, source };
  });
type Point = typeof POINTS[number];

/** One point of each regime. */
const QUICK_POINTS = [POINTS[0], POINTS[3], POINTS[4]];
/** A drop with under half the volume of one of the first two is a satellite. */
const SATELLITE = Math.PI / 12;
/** In D: drops that separate reflexively first flatten into a disc thinner than this. */
const DISC = 0.75;

const nameOf = ({ weber }: Point): string => `weber_${weber.replace(".", "_")}`;
const mainDrops = (drops: Row[]): Row[] => drops.filter(({ volume }) => volume > SATELLITE);

/** Whether the drops have merged, which gives new ids, and parted again. */
function stop(simulation: Simulation): boolean {
  return mainDrops(simulation.measure().bodies).filter(({ id }) => id > 1).length > 1;
}

function runsOf(points: Point[], cells: number, seconds: number) {
  return Object.fromEntries(points.map((point) => {
    const { weber, offset } = point;
    const set = [
      `parameters.weber=${weber}`,
      `parameters.offset=${offset}`,
      `domain.cell=1/${cells}`,
    ];
    return [nameOf(point), { set, stop, seconds }];
  }));
}

function stagesOf(run: FinishedRun) {
  const contact = firstTime(run, (drops) => mainDrops(drops).length === 1);
  const parted = firstTime(run, (drops) => mainDrops(drops).length > 1, contact);
  const merged = run.bodies.filter(({ time, volume }) =>
    time >= contact && !(time >= parted) && volume > SATELLITE
  );
  const flattest = peak(merged, (drop) => -drop.extent_x);
  const kind = -flattest.value < DISC ? "reflexive" : "stretching";
  const outcome = Number.isNaN(contact)
    ? "never merged"
    : Number.isNaN(parted)
    ? "merged"
    : `separated, ${kind}`;
  return { contact, parted, merged, flattest, outcome };
}

export default {
  runs: { quick: runsOf(QUICK_POINTS, 12, 10), paper: runsOf(POINTS, 16, 28) },
  check(judge, runs, tier) {
    const points = tier === "paper" ? POINTS : QUICK_POINTS;
    const results = points.map((point) => {
      const run = runs[nameOf(point)], label = `We ${point.weber}, B ${point.offset}`;
      return { point, run, label, ...stagesOf(run) };
    });
    for (const { point: { outcome: measured, note, source }, label, outcome } of results) {
      judge.check(label, outcome, { equals: note ? `${measured}, ${note}` : measured, source });
    }
    checkCorrection(judge, runs);

    judge.table({
      title: "The collisions, with times in D/U after contact",
      columns: ["", "Least length along x, in D", "Separation", "End of the run", "Drops"],
      rows: results.map(({ label, run, contact, parted, flattest }) => [
        label,
        -flattest.value,
        Number.isNaN(parted) ? "none" : parted - contact,
        run.series.at(-1)!.time - contact,
        finalDrops(run).length,
      ]),
    });
    judge.plot({
      title: "Length of the merged drop along the approach",
      x: { label: "time after contact, in D/U" },
      y: { label: "length / D" },
      curves: results.map(({ label, merged, contact }) => ({
        label,
        role: "ours",
        x: merged.map(({ time }) => time - contact),
        y: column(merged, "extent_x"),
      })),
    });
    for (const { run, contact } of results) {
      const end = run.series.at(-1)!.time;
      const times = [0, 0.2, 0.4, 0.7, 1].map((share) => ({ time: share * end }));
      judge.outline(run, times, { time: contact, label: "contact" });
    }
  },
} satisfies Validation;
