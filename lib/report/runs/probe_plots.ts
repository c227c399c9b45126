/** The plots of `probes.csv` and `wall_forces.csv`. */
import type { RunData } from "../../run/read_run.ts";
import type { Row } from "../../simulation/diagnostics.ts";
import type { Curve, Plot } from "../content.ts";
import { spread } from "../history.ts";
import { largestSize, type Magnitudes, quantityOfColumn } from "../magnitudes.ts";
import { ramp } from "../pictures/ramps.ts";
import { formatIn } from "../units.ts";
import { type Dimensioned, inUnits, overTime, TIME, varyingColumns } from "./curves.ts";

/** The rest are in the CSV file only. */
const MOST_PROBES = 12;
const PROFILES = 5;

const VELOCITY = ["velocity_x", "velocity_y", "velocity_z"];
const FORCE = ["force_x", "force_y", "force_z"];

/** A plot of these columns in time, unless they are zero to round-off. */
function inTime(title: string, rows: Row[], columns: string[], magnitudes: Magnitudes): Plot[] {
  const [label, quantity] = [columns[0].replace(/_x$/, ""), quantityOfColumn(columns[0])];
  const curves = columns.map((column) => overTime(rows, column));
  if (largestSize(curves.flatMap(({ y }) => y)) <= magnitudes.leastSpan(quantity)) return [];
  const y = { label, quantity };
  return [inUnits({ title: `${title}: ${label}`, x: TIME, y, curves }, magnitudes)];
}

/** The coordinate along a line that is parallel to an axis, or else the distance from its start. */
function abscissa(points: Row[]): [Dimensioned, number[]] {
  const changing = [..."xyz"].filter((axis) => points[0][axis] !== points.at(-1)![axis]);
  const along = (row: Row): number =>
    changing.length === 1
      ? row[changing[0]]
      : Math.hypot(...[..."xyz"].map((axis) => row[axis] - points[0][axis]));
  const label = changing.length === 1 ? changing[0] : "distance along the line";
  return [{ label, quantity: "length" }, points.map(along)];
}

function profiles(name: string, rows: Row[], magnitudes: Magnitudes): Plot[] {
  const times = spread([...Map.groupBy(rows, ({ time }) => time)], PROFILES);
  const colours = ramp("velocity", times.length + 1).slice(0, -1).reverse();
  const leastSpan = (column: string): number => magnitudes.leastSpan(quantityOfColumn(column));
  // A uniform stream varies too, from rest.
  const rest = Object.fromEntries(VELOCITY.map((column) => [column, 0]));
  const shown = [rest, ...times.flatMap(([, points]) => points)];
  const columns = [...VELOCITY, "pressure", "indicator"];
  return varyingColumns(shown, columns, leastSpan).map((column) => {
    const curves = times.map(([time, points], index): Curve => ({
      label: `t = ${formatIn(time, magnitudes.unit("time"))}`,
      role: "ours",
      colour: `rgb(${colours[index]})`,
      x: abscissa(points)[1],
      y: points.map((point) => point[column]),
    }));
    const [x] = abscissa(times[0][1]), y = { label: column, quantity: quantityOfColumn(column) };
    return inUnits({ title: `Probe ${name}: ${column}`, x, y, curves }, magnitudes);
  });
}

/** A point in time; a line as profiles at a few times. */
export function probePlots({ probes }: RunData, magnitudes: Magnitudes): Plot[] {
  const named = [...Map.groupBy(probes, ({ probe }) => probe)];
  const plots = named.slice(0, MOST_PROBES).flatMap(([name, rows]) =>
    rows.some(({ point }) => point > 0)
      ? profiles(name, rows, magnitudes)
      : [VELOCITY, ["pressure"], ["indicator"]]
        .flatMap((columns) => inTime(`Probe ${name}`, rows, columns, magnitudes))
  );
  if (named.length <= MOST_PROBES || plots.length === 0) return plots;
  const note = `Only the first ${MOST_PROBES} of ${named.length} probes are drawn.`;
  return plots.with(-1, { ...plots.at(-1)!, note });
}

export function wallForcePlots({ wallForces }: RunData, magnitudes: Magnitudes): Plot[] {
  return [...Map.groupBy(wallForces, ({ wall }) => wall)]
    .flatMap(([wall, rows]) => inTime(`Wall ${wall}`, rows, FORCE, magnitudes));
}
