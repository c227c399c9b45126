/** The sizes of the drops at a run's last row. */
import { bin, max, sum } from "d3-array";
import { scaleLinear } from "d3-scale";
import { copiesOf, isCompact, wholeDiameter } from "../../run/body_sizes.ts";
import type { RunData } from "../../run/read_run.ts";
import type { Row } from "../../simulation/diagnostics.ts";
import type { Curve, Plot } from "../content.ts";
import type { Magnitudes } from "../magnitudes.ts";
import { FAINT_INK } from "../palette.ts";
import { formatIn, inUnit, labelIn } from "../units.ts";

const BINS = { fewest: 10, most: 30 };

export function lastBodies({ bodies, series }: RunData): Row[] {
  return bodies.filter(({ time }) => time === series.at(-1)?.time);
}

/** A histogram, if there are several drops, each with its mirror images. Cavities, pools and threads are left out. */
export function sizePlots(run: RunData, { unit }: Magnitudes): Plot[] {
  const drops = lastBodies(run).filter((row) => row.volume > 0 && isCompact(run.case, row));
  const length = unit("length");
  if (drops.length < 2) return [];
  const sizes = drops.map((row) => inUnit(wholeDiameter(run.case, row), length));
  const count = Math.max(BINS.fewest, Math.min(BINS.most, 2 * Math.sqrt(sizes.length)));
  // A little room, so that the largest drop does not lie on the last bin's upper edge.
  const edges = scaleLinear().domain([0, 1.001 * max(sizes)!]).nice(count).ticks(count);
  const bins = bin().domain([0, edges.at(-1)!]).thresholds(edges.slice(1, -1))(sizes);
  const bars: Curve = {
    label: "drops",
    role: "ours",
    style: "bars",
    colour: "#8fa0b5",
    x: bins.map(({ x0, x1 }) => (x0! + x1!) / 2),
    y: bins.map(({ length }) => length),
    width: edges[1],
  };
  const moment = (power: number): number =>
    sum(sizes, (size, n) => size ** power / copiesOf(drops[n]));
  const mean = moment(3) / moment(2);
  const sauter: Curve = {
    label: `Sauter mean, ${formatIn(mean * length.size, length, 3)}`,
    role: "reference",
    colour: FAINT_INK,
    x: [mean, mean],
    y: [0, Math.max(...bars.y)],
  };
  return [{
    title: `Drop sizes at t = ${formatIn(drops[0].time, unit("time"))}`,
    x: { label: labelIn("diameter of the equal sphere", length) },
    y: { label: "drops" },
    curves: [bars, sauter],
  }];
}
