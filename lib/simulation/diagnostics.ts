/** The rows of `series.csv` and `bodies.csv`. */
import type { Case } from "../case/case.ts";
import type { Flow } from "../flow/flow.ts";
import { measureMomentum } from "../flow/integrals.ts";
import type { FlowTotals } from "../flow/totals.ts";
import type { Front } from "../front/front.ts";
import { elementary } from "../kernels/elementary.ts";
import { mirroredCopies, spansBox, volumeOfBox } from "../mesh/ends/faces.ts";
import { periodsOf } from "../mesh/ends/seams.ts";
import {
  area,
  areaVectors,
  bounds,
  centroid,
  deformation,
  genus,
  volume,
} from "../mesh/measures.ts";
import { backgroundOf } from "../mesh/search/winding.ts";
import type { Body, Surface } from "../mesh/surface.ts";
import { sum } from "../std/sum.ts";
import { add, scale, type Vec3 } from "../std/vectors.ts";
import { insideDomain, weightedArea, wettedArea } from "./box/in_box.ts";
import { frontBox } from "./domain.ts";
import { surfaceEnergy, surfactantOn } from "./tension/measures.ts";

/** One line of a CSV file, by column name. */
export type Row<Cell = number> = Record<string, Cell>;

/** A simulation between two steps, with the indicator of its fronts. It holds until the next step. */
export interface Observation {
  setup: Case;
  time: number;
  steps: number;
  flow: Flow;
  totals: FlowTotals;
  /** Scales a prescribed velocity; 1 for a flow that is solved. */
  factor: number;
  bodies: readonly Front[];
  /** At each body's vertices. */
  velocities: Float64Array[];
  /** The same, if the tension varies. */
  tensions?: Float64Array[];
  /** Of the fluid in each body. */
  meanVelocities: Vec3[];
  /** Whether the disperse phase fills the box, if there are no bodies. */
  isFull?: boolean;
  /** The force per volume that the case puts on a body. */
  forceOn(body: Body): Vec3 | undefined;
  lostVolume: number;
  /** What has entered by inflows and under bodies that stand on open faces, less what has left so. */
  enteredVolume?: number;
  /** All of the disperse phase that inflows have let in. */
  suppliedVolume?: number;
  lostSurfactant: number;
  volumeCorrection: number;
}

export interface Measurement {
  series: Row;
  bodies: Row[];
}

/** The mean velocity inside a surface, from that at its vertices: V ū = ∮ (x − c) (u·n) dA. */
export function meanVelocity(surface: Surface, velocities: Float64Array): Vec3 {
  const { positions, triangles } = surface,
    areas = areaVectors(surface),
    centre = centroid(surface);
  const moment: Vec3 = [0, 0, 0];
  const flux = (corner: number, face: number): number =>
    velocities[corner] * areas[face] + velocities[corner + 1] * areas[face + 1] +
    velocities[corner + 2] * areas[face + 2];
  for (let face = 0; face < triangles.length; face += 3) {
    const a = 3 * triangles[face], b = 3 * triangles[face + 1], c = 3 * triangles[face + 2];
    const fa = flux(a, face), fb = flux(b, face), fc = flux(c, face), all = fa + fb + fc;
    for (let axis = 0; axis < 3; axis++) {
      moment[axis] += (positions[a + axis] - centre[axis]) * (all + fa) +
        (positions[b + axis] - centre[axis]) * (all + fb) +
        (positions[c + axis] - centre[axis]) * (all + fc);
    }
  }
  const weight = 12 * volume(surface);
  return moment.map((value) => value / weight) as Vec3;
}

export function vectorColumns(name: string, [x, y, z]: number[]): Row {
  return { [`${name}_x`]: x, [`${name}_y`]: y, [`${name}_z`]: z };
}

/** Of the sphere with this volume; negative for a cavity. */
export function diameterOf(volume: number): number {
  return elementary.cbrt(6 * volume / Math.PI);
}

function bodyRow({ setup, time }: Observation, front: Front, velocity: Vec3): Row {
  const body = insideDomain(setup, front), { min, max } = bounds(body);
  const periods = periodsOf(front);
  return {
    time,
    id: front.id,
    volume: volume(body),
    area: area(body),
    genus: genus(front),
    ...vectorColumns("centroid", centroid(body)),
    ...vectorColumns("velocity", velocity),
    ...vectorColumns("extent", max.map((high, axis) => periods?.[axis] || high - min[axis])),
    deformation: deformation(body),
    diameter: diameterOf(volume(body)),
    wetted_area: wettedArea(body),
    copies: mirroredCopies(front),
    ...front.values.surfactant && { surfactant: surfactantOn([front]) },
  };
}

/** A row for the box, if the disperse phase fills all of it that the bodies leave. */
function surroundingsOf({ setup, bodies, isFull, flow, factor }: Observation): Row[] {
  if (bodies.length > 0 ? backgroundOf(bodies) === 0 : !isFull) return [];
  const { min, max } = setup.domain,
    box = { ...frontBox(setup), min, max },
    size = volumeOfBox(box);
  return [{
    volume: size,
    area: 0,
    ...vectorColumns("centroid", scale(add(min, max), 0.5)),
    ...vectorColumns("velocity", scale(measureMomentum(flow, [1, 1]).net, factor / size)),
    wetted_area: weightedArea(box, ({ kind }) => +(kind === "wall")),
  }];
}

/** The columns of the series that sum or average over the bodies; zeros if there are none. */
function disperseRow(bodies: Row[], surroundings: Row[]): Row {
  const total = (value: (row: Row) => number): number =>
    sum([...bodies, ...surroundings].map(value));
  const whole = total((row) => row.volume);
  const mean = (name: string): Row =>
    vectorColumns(
      name,
      [..."xyz"].map((axis) => total((row) => row[`${name}_${axis}`] * row.volume / whole)),
    );
  return {
    bodies: bodies.length,
    volume: whole,
    area: total((row) => row.area),
    ...mean("centroid"),
    ...mean("velocity"),
  };
}

/** Σ d³ / Σ d² over whole drops, of which a row with c copies is 1/c; zero if there are none. */
function sauterDiameter(rows: Row[]): number {
  const drops = rows.filter(({ volume }) => volume > 0)
    .map(({ volume, copies }) => [diameterOf(copies * volume), copies]);
  if (drops.length === 0) return 0;
  return sum(drops.map(([d, c]) => d * d * d / c)) / sum(drops.map(([d, c]) => d * d / c));
}

function hasOpenings({ boundary }: Case): boolean {
  return Object.values(boundary).flat().some(({ type }) => type === "open" || type === "inflow");
}

export function measure(now: Observation): Measurement {
  const { setup, time, totals, factor, meanVelocities, tensions } = now;
  const bodies = now.bodies.map((body, index) => bodyRow(now, body, meanVelocities[index]));
  const surroundings = surroundingsOf(now);
  const { speed, energy } = totals.motion, disperse = disperseRow(bodies, surroundings);
  const series = {
    time,
    step: now.steps,
    ...disperse,
    max_speed: Math.abs(factor) * speed,
    kinetic_energy: factor * factor * energy,
    surface_energy: tensions
      ? surfaceEnergy(now.bodies, tensions)
      : setup.fluid.surface_tension * disperse.area,
    lost_volume: now.lostVolume,
    volume_correction: now.volumeCorrection,
    ...vectorColumns("momentum", scale(totals.momentum.net, factor)),
    sauter_diameter: sauterDiameter(bodies.filter((_, n) => !spansBox(now.bodies[n]))),
    wetted_area: sum([...bodies, ...surroundings].map((row) => row.wetted_area)),
    ...hasOpenings(setup) && { entered_volume: now.enteredVolume ?? 0 },
    ...setup.surfactant &&
      { surfactant: surfactantOn(now.bodies), lost_surfactant: now.lostSurfactant },
  };
  return { series, bodies };
}
