/**
 * The pressure on an open face where a body crosses it. Round the body it is zero. Within, it
 * holds the capillary jump and the body's own hydrostatics: it is the pressure that best balances
 * the forces along the layer of cells next to the open faces,
 *
 *     ∇ₛ·((∇ₛp − f − (ρ − ρ₀) g) / ρ) = 0.
 *
 * For a sphere that is σκI. Faces that share an edge are one layer, so they agree there. This
 * pressure has the level of the curvature at the rim, and is then raised to that of the cap.
 */
import type { FlowFields } from "../../flow/fields.ts";
import type { Flow } from "../../flow/flow.ts";
import { isPeriodic, modulo, widthOf, wraps } from "../../grid/axis.ts";
import type { Axes, Grid } from "../../grid/grid.ts";
import {
  FieldView,
  type OpenFace,
  openFacesOf,
  stridesOf,
  visitLayer,
} from "../../grid/open_faces.ts";
import { lengthsOf } from "../../mesh/ends/faces.ts";
import { bounds, volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { bytesOf } from "../../parallel/communicator.ts";
import { sum } from "../../std/sum.ts";
import { add, scale, type Vec3, vectorAt } from "../../std/vectors.ts";
import { REACH } from "../tiling.ts";
import type { Forces, Load } from "../spread.ts";
import { RIM_REACH, sharesBeyond, sidesReached } from "./cap.ts";
import { capDrawingPressure, capExcessCurvature, capExcessLoad } from "./cap_pressure.ts";
import { GROUND, type Link, solveNetwork } from "./network.ts";

/** A cell next to an open face that a body reaches. */
interface Cell {
  place: Vec3;
  indicator: number;
  /** On its three low faces. */
  force: Vec3;
}

/** A body at an open face, with what it adds where its indicator is 1. */
interface Crossing {
  rim: Vec3[];
  /** No cell of the body is farther from its rim. */
  reach: number;
  pressure: number;
  push: Vec3;
}

const VALUES_PER_CELL = 7;

function keyOf({ cells: [nx, ny] }: Grid, [i, j, k]: Vec3): number {
  return i + nx * (j + ny * k);
}

/** The next cell along an axis, if that too is next to an open face. */
function neighbourOf(grid: Grid, faces: OpenFace[], place: Vec3, axis: number, step: number) {
  const count = grid.cells[axis], free = place[axis] + step;
  const index = isPeriodic(grid.axes[axis]) ? modulo(free, count) : free;
  const next = place.with(axis, index) as Vec3;
  const exists = index >= 0 && index < count && index !== place[axis];
  return exists && faces.some(({ axis, cell }) => next[axis] === cell) ? next : undefined;
}

/** The cells with some of a body in them or a force on them, from all ranks, in the grid's order. */
function gatherCells(grid: Grid, { indicator, next }: FlowFields, faces: OpenFace[]): Cell[] {
  const inside = new FieldView(grid, indicator), force = new FieldView(grid, next);
  const own: number[] = [];
  for (const { axis, cell } of faces) {
    visitLayer(grid, axis, cell, (at, place) => {
      const share = inside.get(at), x = force.get(at), y = force.get(at, 1), z = force.get(at, 2);
      if (share > 0 || x !== 0 || y !== 0 || z !== 0) own.push(...place, share, x, y, z);
    });
  }
  const cells = new Map<number, Cell>();
  for (const bytes of grid.ranks.gather(bytesOf(Float64Array.from(own)))) {
    const values = new Float64Array(Uint8Array.from(bytes).buffer);
    for (let at = 0; at < values.length; at += VALUES_PER_CELL) {
      const [i, j, k, share, x, y, z] = values.subarray(at, at + VALUES_PER_CELL);
      const place: Vec3 = [i, j, k], indicator = Math.max(0, Math.min(1, share));
      cells.set(keyOf(grid, place), { place, indicator, force: [x, y, z] });
    }
  }
  // A force on a cell's low face acts on the cell below it too.
  for (const { place, force } of [...cells.values()]) {
    for (let axis = 0; axis < 3; axis++) {
      const below = force[axis] !== 0 && neighbourOf(grid, faces, place, axis, -1);
      if (!below || cells.has(keyOf(grid, below))) continue;
      cells.set(keyOf(grid, below), { place: below, indicator: 0, force: [0, 0, 0] });
    }
  }
  return [...cells].sort(([a], [b]) => a - b).map(([, cell]) => cell);
}

/** (ρ − ρ₀) g along an axis. What is heavy and falls towards an open face is not held up. */
function netWeight(grid: Grid, axis: number, gravity: number, excess: number): number {
  const fallsOut = excess > 0 && grid.axes[axis].sides[gravity > 0 ? 1 : 0].type === "open";
  return fallsOut ? 0 : excess * gravity;
}

function linkCells(
  grid: Grid,
  faces: OpenFace[],
  cells: Cell[],
  { grid: domain, fluids: { continuous, disperse, gravity } }: Flow,
  supported: number[],
): Link[] {
  const numbers = new Map(cells.map(({ place }, number) => [keyOf(grid, place), number]));
  const links: Link[] = [];
  const link = (low: number, high: number, axis: number, upper: Vec3): void => {
    const along = grid.axes[axis],
      width = along.cell * (widthOf(along, upper[axis] - 1) + widthOf(along, upper[axis])) / 2;
    const share = ((cells[low]?.indicator ?? 0) + (cells[high]?.indicator ?? 0)) / 2;
    const density = continuous.density + share * (disperse.density - continuous.density);
    const excess = density - supported[axis] * continuous.density;
    const force = (cells[high]?.force[axis] ?? 0) + netWeight(domain, axis, gravity[axis], excess);
    links.push({ low, high, conductance: 1 / (density * width * width), rise: force * width });
  };
  cells.forEach(({ place }, number) => {
    for (let axis = 0; axis < 3; axis++) {
      const [below, above] = [-1, 1].map((step) => neighbourOf(grid, faces, place, axis, step));
      if (below) link(numbers.get(keyOf(grid, below)) ?? GROUND, number, axis, place);
      if (above && !numbers.has(keyOf(grid, above))) link(number, GROUND, axis, above);
    }
  });
  return links;
}

/** Of a tension that varies, the mean round the rim. `shares` tells how far each vertex is beyond it. */
function tensionAtRim(tension: number | Float64Array, shares: Float64Array): number {
  if (typeof tension === "number") return tension;
  const weights = [...shares].map((share) => share * (1 - share)), whole = sum(weights);
  return whole > 0 ? sum(weights.map((weight, vertex) => weight * tension[vertex])) / whole : 0;
}

function crossingOf(
  flow: Flow,
  surface: Surface,
  tension: number | Float64Array,
  push: Vec3,
  load?: Load,
): Crossing {
  const { grid: { axes }, fluids } = flow, shares = sharesBeyond(axes, surface, RIM_REACH);
  const excess = fluids.disperse.density - fluids.continuous.density;
  const weight = add(scale(fluids.gravity, excess), push);
  const capExcess = load?.tension === 0
    ? capExcessLoad(axes, surface, load)
    : tensionAtRim(tension, shares) * capExcessCurvature(axes, surface);
  return {
    rim: [...shares.keys()].filter((vertex) => shares[vertex] > 0 && shares[vertex] < 1)
      .map((vertex) => vectorAt(surface.positions, vertex)),
    reach: Math.max(...lengthsOf(bounds(surface))) / 2 + REACH * flow.grid.unit,
    pressure: capExcess +
      capDrawingPressure(axes, surface, fluids, weight),
    push,
  };
}

/** The body whose rim is nearest to a cell. If there is a pool, a cell far from all is the pool's. */
function ownerOf(
  axes: Axes,
  place: Vec3,
  crossings: Crossing[],
  hasPool: boolean,
): Crossing | undefined {
  if (crossings.length < 2 && !hasPool) return crossings[0];
  const centre = axes.map(({ origin, cell, faces }, at) =>
    origin + cell * (faces[place[at]] + 0.5)
  );
  const periods = axes.map((axis) => wraps(axis) ? axis.cell * axis.count : 0);
  let owner: Crossing | undefined, least = Infinity;
  for (const crossing of crossings) {
    for (const point of crossing.rim) {
      let square = 0;
      for (let axis = 0; axis < 3; axis++) {
        const gap = point[axis] - centre[axis], period = periods[axis];
        const wrapped = period > 0 ? gap - period * Math.round(gap / period) : gap;
        square += wrapped * wrapped;
      }
      if (hasPool && square > crossing.reach * crossing.reach) continue;
      if (square < least) [owner, least] = [crossing, square];
    }
  }
  return owner;
}

/** On the open faces of one box of finest cells. */
function holdIn(
  grid: Grid,
  flow: Flow,
  crossings: Crossing[],
  supported: number[],
  hasPool: boolean,
): void {
  const { fields } = flow, { axes } = grid;
  const faces = openFacesOf(grid), force = new FieldView(grid, fields.next);
  for (const { axis, face } of faces) visitLayer(grid, axis, face, (at) => force.set(at, axis, 0));

  const cells = gatherCells(grid, fields, faces), strides = stridesOf(grid);
  const links = linkCells(grid, faces, cells, flow, supported);
  const balancing = solveNetwork(links, cells.map(({ indicator }) => indicator));
  cells.forEach(({ place, indicator }, number) => {
    const owner = indicator > 0 ? ownerOf(axes, place, crossings, hasPool) : undefined;
    const pressure = balancing[number] + indicator * (owner?.pressure ?? 0);
    for (const { axis, outward, face, cell } of faces) {
      const [i, j, k] = place.with(axis, face);
      if (place[axis] !== cell || k < grid.planes.start || k >= grid.planes.end) continue;
      const push = indicator * (owner?.push[axis] ?? 0);
      const at = grid.first + i + j * strides[1] + k * strides[2];
      force.set(
        at,
        axis,
        push - outward * pressure / (axes[axis].cell * widthOf(axes[axis], cell) / 2),
      );
    }
  });
}

/** Call after spreading. Replaces the fronts' force on the open faces by the faces' pressure. */
export function holdCrossingBodies(flow: Flow, surfaces: readonly Surface[], forces: Forces): void {
  const { axes, finest } = flow.grid;
  const isNear = surfaces.map((surface) => sidesReached(axes, surface, REACH).flat().length > 0);
  if (!isNear.includes(true)) return;
  const crossings = surfaces.flatMap((surface, index) =>
    isNear[index] && !surface.ends && volume(surface) > 0
      ? crossingOf(
        flow,
        surface,
        forces.tensions?.[index] ?? forces.tension,
        forces.push?.(index) ?? [0, 0, 0],
        forces.loads?.[index],
      )
      : []
  );
  const disperseVolume = (): number => sum(surfaces.map(volume));
  const supported = [0, 1, 2].map((axis) => flow.supportedDensity(axis, disperseVolume));
  const hasPool = surfaces.some(({ ends }) => ends);
  for (const box of finest) {
    if (openFacesOf(box).length > 0) holdIn(box, flow, crossings, supported, hasPool);
  }
}
