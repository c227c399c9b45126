/** How large the fronts of a case may be. All is judged from estimates, before a body is meshed. */
import type { Case } from "../case/case.ts";
import { area, type Bounds, bounds } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { InputError } from "../std/errors.ts";
import { sum } from "../std/sum.ts";
import { add, subtract, type Vec3 } from "../std/vectors.ts";
import { edgeLength, finestCell } from "./domain.ts";

const LIMITS = {
  triangles: 10e6,
  /** Of one `[[body]]`. */
  bodyTriangles: 2e6,
  /** Points of the auxiliary grid, for each rank; and its cells that the fronts cut. */
  auxiliaryPoints: 2.5e8,
  auxiliarySurfaceCells: 5e6,
  /** Of triangles within a threshold of each other, if that is over `USUAL_THRESHOLD`. */
  nearPairs: 1e8,
  /** At which one implicit body's formula is evaluated. */
  formulaPoints: 2e8,
  /** Those points times the formula's characters, summed over the bodies. */
  formulaWork: 1e11,
};

/** What is known of a body before it is meshed. */
export interface Outline {
  area: number;
  /** Boxes that the body spans along each axis. They need not cover it. */
  boxes: Bounds[];
}

type BodySetup<Shape> = Extract<Case["body"][number], { shape: Shape }>;

const EQUILATERAL_AREA = Math.sqrt(3) / 4;
/** In cells. */
const USUAL_THRESHOLD = 4;
/** Of a sphere, however small. */
const LEAST_TRIANGLES = 180;
/** One lattice point in this many is sampled, which finds a body at the limit to about 7%. */
const SAMPLING = 1000;
const LEAST_SAMPLES = 100;
/** Steps of the R3 sequence, which spreads any number of points evenly through a box. */
const R3: Vec3 = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];
/** In characters: what a point costs besides its formula. */
const WORK_A_POINT = 20;

function count(value: number): string {
  return value < 1e12 ? Number(value.toPrecision(2)).toLocaleString("en") : value.toPrecision(2);
}

function beyond(value: number, what: string, limit: number): string {
  return `about ${count(value)} ${what}, and the limit is ${count(limit)}`;
}

export function boxOf(setup: Case, body: BodySetup<"implicit">): Bounds {
  return { min: body.min ?? setup.domain.min, max: body.max ?? setup.domain.max };
}

function pointsIn({ min, max }: Bounds, spacing: number): number {
  return subtract(max, min).reduce((points, width) => points * (width / spacing + 1), 1);
}

/** For each `[[body]]`, the points at which its formula is evaluated. */
export function formulaPoints(setup: Case): number[] {
  const edge = edgeLength(setup);
  return setup.body.map((body) =>
    body.shape === "implicit" ? pointsIn(boxOf(setup, body), edge) : 0
  );
}

export function checkFormulas(setup: Case): void {
  let work = 0;
  for (const [index, points] of formulaPoints(setup).entries()) {
    const body = setup.body[index];
    if (body.shape !== "implicit") continue;
    work += points * (body.formula.length + WORK_A_POINT);
    const cause = points > LIMITS.formulaPoints
      ? `its box holds ${beyond(points, "points an edge apart", LIMITS.formulaPoints)}`
      : work > LIMITS.formulaWork &&
        `the formulas up to here take ${beyond(work, "points × characters", LIMITS.formulaWork)}`;
    if (cause) throw new InputError(`body[${index}]: ${cause}. Give it a closer min and max.`);
  }
}

/** An ellipsoid is made from the sphere of its largest radius, and costs as much at first. */
export function outlineOfEllipsoid(center: Vec3, radii: Vec3): Outline {
  const largest = Math.max(...radii);
  return {
    area: 4 * Math.PI * largest * largest,
    boxes: [{ min: subtract(center, radii), max: add(center, radii) }],
  };
}

export function outlineOfSurface(surface: Surface): Outline {
  return { area: area(surface), boxes: [bounds(surface)] };
}

/** Crofton's formula: a surface of area A cuts about 3A / (2h²) edges of a lattice of spacing h. */
export function outlineOfRegion(
  contains: (point: Vec3) => boolean,
  box: Bounds,
  edge: number,
): Outline {
  const points = pointsIn(box, edge);
  const samples = Math.max(LEAST_SAMPLES, Math.ceil(points / SAMPLING));
  const isInside = (point: number[]): boolean => contains(point as Vec3);
  const boxes: Bounds[] = [];
  for (let sample = 1; sample <= samples; sample++) {
    const point = box.min.map((low, axis) =>
      low - edge + (sample * R3[axis]) % 1 * (box.max[axis] - low + edge)
    );
    const inside = isInside(point);
    for (const axis of [0, 1, 2]) {
      const next = point.with(axis, point[axis] + edge), inner = (inside ? point : next) as Vec3;
      if (isInside(next) !== inside) boxes.push({ min: inner, max: inner });
    }
  }
  return { area: 2 / 3 * edge * edge * points * boxes.length / samples, boxes };
}

/** `outlines` has those of each `[[body]]`. Returns the triangles of each. */
export function checkTriangles(setup: Case, outlines: Outline[][]): number[] {
  const edge = edgeLength(setup), triangleArea = EQUILATERAL_AREA * edge * edge;
  const advice = "Use a larger domain.cell or front.edge.";
  const counts = outlines.map((parts, index) => {
    const triangles = Math.max(LEAST_TRIANGLES, sum(parts.map(({ area }) => area)) / triangleArea);
    if (triangles <= LIMITS.bodyTriangles) return triangles;
    const cause = beyond(triangles, "triangles", LIMITS.bodyTriangles);
    throw new InputError(`body[${index}]: meshing it takes ${cause} a body. ${advice}`);
  });
  if (sum(counts) <= LIMITS.triangles) return counts;
  throw new InputError(
    `body: together they have ${beyond(sum(counts), "triangles", LIMITS.triangles)}. ${advice}`,
  );
}

/** Detection looks at every pair of triangles within the threshold, in every step. */
export function checkThreshold({ topology, front }: Case, triangles: number): void {
  const threshold = Math.max(topology.breakup_threshold, topology.coalescence_threshold);
  const edges = threshold / front.edge;
  const pairs = triangles * Math.min(triangles, Math.PI * edges * edges / EQUILATERAL_AREA);
  if (threshold <= USUAL_THRESHOLD || pairs <= LIMITS.nearPairs) return;
  throw new InputError(
    `topology.threshold: within ${threshold} cells of each other are ` +
      `${beyond(pairs, "pairs of triangles", LIMITS.nearPairs)}. Use at most ${USUAL_THRESHOLD}.`,
  );
}

/** Marching cubes must be able to rebuild the two largest bodies as one. */
export function checkAuxiliaryGrid(setup: Case, outlines: Outline[], ranks: number): void {
  const { topology } = setup, cell = topology.cell * finestCell(setup);
  const mayBreak = topology.breakup && topology.breakup_threshold > 0;
  if (!mayBreak && !(topology.coalescence && topology.coalescence_threshold > 0)) return;
  const largestTwo = (sizes: number[]): number => sum(sizes.sort((a, b) => b - a).slice(0, 2));
  const points = Math.min(
    largestTwo(outlines.flatMap(({ boxes }) => boxes.map((box) => pointsIn(box, cell)))),
    pointsIn(setup.domain, cell),
  );
  const cut = largestTwo(outlines.map(({ area }) => area)) / (cell * cell);
  const cause = points > LIMITS.auxiliaryPoints * ranks
    ? `${beyond(points / ranks, "points", LIMITS.auxiliaryPoints)} a process`
    : cut > LIMITS.auxiliarySurfaceCells &&
      beyond(cut, "cells on the fronts", LIMITS.auxiliarySurfaceCells);
  if (!cause) return;
  throw new InputError(
    `topology.cell: at ${topology.cell} cells, the marching-cubes grid round the largest bodies ` +
      `has ${cause}. Use a larger one.`,
  );
}
