/** The box, and the axes that keep fine cells round the fronts. */
import { cellsAround, REACH, tilingOf } from "../coupling/tiling.ts";
import {
  type Axis,
  fineCells,
  fitAxis,
  isPeriodic,
  joinZones,
  type Ruler,
  type Zone,
} from "../grid/axis.ts";
import type { Axes } from "../grid/grid.ts";
import { elementary } from "../kernels/elementary.ts";
import type { Box, Side, Space, Surface } from "../mesh/surface.ts";
import { sum } from "../std/sum.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { TopologySettings } from "../topology/change.ts";
import type { Face } from "../case/boundary/faces.ts";
import type { Case } from "../case/case.ts";

/** Extra fine cells at each end of a zone, and at an end that a front has just outrun. */
const SLACK = 1;
const HEADROOM = 6;
/** An axis is fitted again when it needs less than this share of its fine cells. */
const LEAST_USE = 0.75;
/** Beside this many fine cells the headroom is cheap, so every refit renews it at all ends. */
const LONG_AXIS = 96;
/** In lengths of the box: farther than a body can stretch while it leaves. */
const OPEN_REACH = 100;
/** A period holds at least this many edges, so that each has one shortest way round it. */
const LEAST_PERIODIC_EDGES = 4;

export function rulersOf({ domain, boundary }: Case): Ruler[] {
  return [boundary.x, boundary.y, boundary.z].map((sides, axis) => {
    const length = domain.max[axis] - domain.min[axis];
    const count = Math.max(1, Math.round(length / domain.cell));
    return { origin: domain.min[axis], cell: length / count, count, sides };
  });
}

export function finestCell(setup: Case): number {
  return Math.min(...rulersOf(setup).map((ruler) => ruler.cell));
}

/** The length that remeshing aims at. */
export function edgeLength(setup: Case): number {
  const periods = rulersOf(setup).filter(isPeriodic).map(({ cell, count }) => cell * count);
  return Math.min(
    setup.front.edge * finestCell(setup),
    ...periods.map((period) => period / LEAST_PERIODIC_EDGES),
  );
}

function sideOf({ type, contact_angle: angles }: Face): Side {
  const kind = type === "symmetry" ? "mirror" : type === "slip" ? "wall" : type;
  if (!angles) return { kind };
  return {
    kind,
    cosines: {
      advancing: elementary.cos(angles.advancing),
      receding: elementary.cos(angles.receding),
    },
  };
}

/** The box that fronts end on. Beyond an open face it has room for all of a front that the flow feels. */
export function frontBox(setup: Case): Box {
  const rulers = rulersOf(setup), { domain: { min, max }, boundary: { x, y, z } } = setup;
  const beyond = (axis: number, side: number): number =>
    rulers[axis].sides[side].type === "open" ? (REACH + 1) * rulers[axis].cell : 0;
  return {
    min: min.map((low, axis) => low - beyond(axis, 0)) as Vec3,
    max: max.map((high, axis) => high + beyond(axis, 1)) as Vec3,
    periodic: rulers.map(isPeriodic) as Box["periodic"],
    sides: [...x, ...y, ...z].map(sideOf),
  };
}

/** Where fronts may be. They can pass an open face, so the space goes on beyond it. */
function spaceOf(setup: Case): Space {
  const rulers = rulersOf(setup), { min, max } = setup.domain;
  const beyond = (axis: number, side: number): number =>
    rulers[axis].sides[side].type === "open" ? OPEN_REACH * (max[axis] - min[axis]) : 0;
  return {
    min: min.map((low, axis) => low - beyond(axis, 0)) as Vec3,
    max: max.map((high, axis) => high + beyond(axis, 1)) as Vec3,
    periodic: rulers.map(({ sides }) => sides[0].type === "periodic") as Space["periodic"],
    box: frontBox(setup),
  };
}

/** The case's settings for the fronts, as lengths. */
export function topologySettings(setup: Case): TopologySettings {
  const { topology } = setup, cell = finestCell(setup);
  return {
    method: topology.method,
    cell: topology.cell * cell,
    edge: edgeLength(setup),
    space: spaceOf(setup),
    breakup: topology.breakup,
    coalescence: topology.coalescence,
    breakupThreshold: topology.breakup_threshold * cell,
    coalescenceThreshold: topology.coalescence_threshold * cell,
    drainageTime: topology.drainage_time,
  };
}

export function isUniform({ domain, prescribed }: Case): boolean {
  return domain.grid === "uniform" || prescribed !== undefined;
}

/** For each axis, the fronts' shadows with their margins. */
export function shadows(setup: Case, rulers: Ruler[], surfaces: readonly Surface[]): Zone[][] {
  const boxes = surfaces.map((surface) => cellsAround(surface, tilingOf(rulers)));
  const extra = setup.domain.margin - REACH;
  return rulers.map((_, axis) =>
    boxes.map(({ low, high }) => [low[axis] - extra, high[axis] + extra])
  );
}

/** The zone of `domain.fine`, if there is one. Round-off in its corners adds no cell. */
export function fixedZones(
  { domain: { fine } }: Case,
  { origin, cell }: Ruler,
  axis: number,
): Zone[] {
  if (!fine) return [];
  const [low, high] = [fine.min, fine.max].map((corner) => (corner[axis] - origin) / cell);
  return [[Math.floor(low + 1e-6), Math.ceil(high - 1e-6)]];
}

export function firstAxes(setup: Case, surfaces: readonly Surface[]): Axes {
  const rulers = rulersOf(setup);
  return shadows(setup, rulers, surfaces).map((needed, axis) => {
    const padded = needed.map(([start, end]): Zone => [start - SLACK, end + SLACK]);
    const zones = isUniform(setup) ? [] : [...padded, ...fixedZones(setup, rulers[axis], axis)];
    return fitAxis(rulers[axis], zones, setup.domain.growth);
  }) as Axes;
}

function withHeadroom(zones: Zone[]): Zone[] {
  return zones.map(([start, end]) => [start - HEADROOM, end + HEADROOM]);
}

function cellsIn(axis: Axis, zones: Zone[]): number {
  return sum(joinZones(axis, zones).map(([start, end]) => end - start));
}

function followAxis(axis: Axis, needed: Zone[], fixed: Zone[], growth: number): Axis {
  const fine = fineCells(axis);
  const isFine = (zone: Zone): boolean =>
    joinZones(axis, [zone]).every(([start, end]) => !fine.subarray(start, end).includes(-1));
  const useful = cellsIn(axis, [...withHeadroom(needed), ...fixed]);
  const present = fine.reduce((cells, cell) => cells + +(cell >= 0), 0);
  // An end keeps what is left of its headroom. Else those of a growing body would take turns at refits.
  const room = (cell: number, way: number): number => {
    let spare = -1;
    for (let at = cell; spare <= HEADROOM && isFine([at, at + 1]); at += way) spare++;
    return spare < 0 ? HEADROOM : spare > HEADROOM ? SLACK : Math.max(spare, SLACK);
  };
  const fits = needed.every(isFine) && useful >= LEAST_USE * present;
  if (fits) return axis;
  const padded = needed.map((
    [start, end],
  ): Zone => [start - room(start, -1), end + room(end - 1, 1)]);
  return fitAxis(axis, [...padded, ...fixed], growth);
}

/** New axes if a front nears the edge of the fine zone, or has left much of it empty. */
export function followingAxes(
  setup: Case,
  axes: Axes,
  surfaces: readonly Surface[],
): Axes | undefined {
  if (isUniform(setup) || surfaces.length === 0) return undefined;
  const { growth } = setup.domain, needed = shadows(setup, axes, surfaces);
  const fixed = axes.map((axis, index) => fixedZones(setup, axis, index));
  const next = axes.map((axis, index) => followAxis(axis, needed[index], fixed[index], growth));
  const moved = next.some((axis, index) =>
    axis !== axes[index] && `${axis.faces}` !== `${axes[index].faces}`
  );
  if (!moved) return undefined;
  return next.map((axis, index) =>
    cellsIn(axis, needed[index]) < LONG_AXIS
      ? axis
      : fitAxis(axis, [...withHeadroom(needed[index]), ...fixed[index]], growth)
  ) as Axes;
}
