/** A `[[body]]`, or a nozzle, as the part of the box that it gives a phase. */
import type { Case } from "../../case/case.ts";
import { compileFormula } from "../../case/formula.ts";
import { components } from "../../mesh/components.ts";
import { axisOf, FACES, lengthsOf } from "../../mesh/ends/faces.ts";
import { type Bounds, bounds, centroid } from "../../mesh/measures.ts";
import { imagePeriods, shiftOf } from "../../mesh/periodic.ts";
import { remesh } from "../../mesh/remesh/remesh.ts";
import { ellipsoid } from "../../mesh/remesh/shapes.ts";
import { interiorOf } from "../../mesh/search/interior.ts";
import type { Box, Space, Surface } from "../../mesh/surface.ts";
import { InputError } from "../../std/errors.ts";
import { add, subtract, type Vec3 } from "../../std/vectors.ts";
import { implicitSurface } from "../../topology/implicit.ts";
import type { Region } from "../../topology/marching_cubes/fitting.ts";
import { edgeLength, frontBox } from "../domain.ts";
import type { InflowFace } from "../inflow/inflow.ts";
import {
  boxOf,
  type Outline,
  outlineOfEllipsoid,
  outlineOfRegion,
  outlineOfSurface,
} from "../limits.ts";

export type MeshLoader = (file: string) => Promise<Surface>;
type BodySetup = Case["body"][number];

export interface Solid {
  /** Its key in the case. */
  key: string;
  /** Whether a point is of the disperse phase; undefined for one that is no part of the solid. */
  phaseAt(point: Vec3): boolean | undefined;
  isCavity: boolean;
  /** Holds it, as far as it is in the box that fronts may end on. */
  bounds: Bounds;
  outlines: Outline[];
  /** Its own mesh, wound as a drop's, if the box does not cut it. */
  closed?: () => Surface[];
}

/** A shape in open space. */
interface Shape {
  contains: Region;
  bounds: Bounds;
  /** Whether it passes through a face that its bounds reach. */
  cuts(face: number): boolean;
  outlines(): Outline[];
  mesh(): Surface[];
}

/** Of the box's width: a body may touch a wall although its coordinates are rounded. */
const ROUND_OFF = 1e-12;
/** In edges: the height of the disperse phase over a nozzle that no body covers. */
const NOZZLE_CAP = 0.5;

/** Across a periodic face, any shape that is asked is as long as the period, and meets its image. */
function isBeyond(setup: Case, { min, max }: Bounds, face: number): boolean {
  const { domain } = setup,
    axis = axisOf(face),
    margin = ROUND_OFF * (domain.max[axis] - domain.min[axis]);
  if (frontBox(setup).periodic[axis]) return true;
  return face & 1 ? max[axis] > domain.max[axis] + margin : min[axis] < domain.min[axis] - margin;
}

async function meshShape(
  setup: Case,
  body: Extract<BodySetup, { shape: "mesh" }>,
  load?: MeshLoader,
): Promise<Shape> {
  if (!load) throw new InputError(`Cannot read "${body.file}": no mesh reader was given`);
  const { positions, triangles } = await load(body.file), { scale, center } = body;
  let surface = { positions: positions.map((value) => scale * value), triangles };
  if (center) {
    const shift = subtract(center, centroid(surface));
    surface = { positions: surface.positions.map((value, at) => value + shift[at % 3]), triangles };
  }
  const parts = components(surface), own = bounds(surface);
  let interior: Region | undefined;
  return {
    contains: (point) => (interior ??= interiorOf(surface))(point),
    bounds: own,
    cuts: (face) => isBeyond(setup, own, face),
    outlines: () => parts.map(outlineOfSurface),
    mesh: () => parts.map((part) => remesh(part, edgeLength(setup))),
  };
}

function ellipsoidShape(setup: Case, center: Vec3, radii: Vec3): Shape {
  const own = { min: subtract(center, radii), max: add(center, radii) };
  const squared = (point: Vec3, k: number): number => {
    const scaled = (point[k] - center[k]) / radii[k];
    return scaled * scaled;
  };
  return {
    contains: (point) => squared(point, 0) + squared(point, 1) + squared(point, 2) < 1,
    bounds: own,
    cuts: (face) => isBeyond(setup, own, face),
    outlines: () => [outlineOfEllipsoid(center, radii)],
    mesh: () => [ellipsoid(center, radii, edgeLength(setup))],
  };
}

/** Whether a region has any of the points, an edge apart, in which a face of the box cuts its bounds. */
function reachesFace(
  { domain }: Case,
  contains: Region,
  { min, max }: Bounds,
  face: number,
  edge: number,
): boolean {
  const axis = axisOf(face), place = (face & 1 ? domain.max : domain.min)[axis];
  if (place < min[axis] || place > max[axis]) return false;
  const [xs, ys, zs] = lengthsOf({ min, max }).map((length, k) => {
    const count = Math.ceil(length / edge);
    return k === axis
      ? [place]
      : Array.from({ length: count + 1 }, (_, n) => Math.min(min[k] + n * length / count, max[k]));
  });
  return xs.some((x) => ys.some((y) => zs.some((z) => contains([x, y, z]))));
}

async function formulaShape(
  setup: Case,
  body: Extract<BodySetup, { shape: "implicit" }>,
): Promise<Shape> {
  const formula = await compileFormula(body.formula, ["x", "y", "z"]);
  const own = boxOf(setup, body), { min, max } = own, edge = edgeLength(setup);
  const contains = ([x, y, z]: Vec3): boolean => {
    if (x < min[0] || x > max[0] || y < min[1] || y > max[1] || z < min[2] || z > max[2]) {
      return false;
    }
    const value = formula(x, y, z);
    if (Number.isFinite(value)) return value < 0;
    throw new InputError(`the body's formula gives ${value} at (${x}, ${y}, ${z})`);
  };
  return {
    contains,
    bounds: own,
    cuts: (face) => reachesFace(setup, contains, own, face, edge),
    outlines: () => [outlineOfRegion(contains, own, edge)],
    mesh: () => implicitSurface(formula, own, edge),
  };
}

/** The nearest point of the case's box, or the point's periodic image in that. */
function intoDomain({ domain: { min, max } }: Case, { periodic }: Box, point: Vec3): Vec3 {
  return point.map((place, k) => {
    const length = max[k] - min[k];
    const image = periodic[k] ? place - length * Math.floor((place - min[k]) / length) : place;
    return Math.max(min[k], Math.min(max[k], image));
  }) as Vec3;
}

/** Bounds within the box. What reaches an open face goes on, straight, to the box's end. */
function boundsInBox({ domain }: Case, box: Box, { min, max }: Bounds): Bounds {
  const [low, high] = [[...min], [...max]] as Vec3[];
  lengthsOf(box).forEach((length, k) => {
    const isBounded = !box.periodic[k], isWhole = !isBounded && max[k] - min[k] >= length;
    if (isWhole || (isBounded && min[k] <= domain.min[k])) low[k] = box.min[k];
    if (isWhole || (isBounded && max[k] >= domain.max[k])) high[k] = box.max[k];
  });
  return { min: low, max: high };
}

function solidOf(setup: Case, shape: Shape, key: string, isCavity: boolean): Solid {
  const box = frontBox(setup),
    own = boundsInBox(setup, box, shape.bounds),
    widths = lengthsOf(shape.bounds);
  const space: Space = box,
    shifts = imagePeriods(setup.domain, shape.bounds, space)
      .map((periods) => shiftOf(periods, space));
  const contains: Region = (point) => {
    const inside = intoDomain(setup, box, point);
    return shifts.some((shift) => shape.contains(add(inside, shift)));
  };
  const isCut = FACES.some((face) => {
    const axis = axisOf(face), isShort = widths[axis] < lengthsOf(box)[axis];
    return box.periodic[axis] ? !isShort && shape.cuts(face) : shape.cuts(face);
  });
  return {
    key,
    phaseAt: (point) => contains(point) ? !isCavity : undefined,
    isCavity,
    bounds: own,
    outlines: isCut ? [outlineOfRegion(contains, own, edgeLength(setup))] : shape.outlines(),
    closed: isCut ? undefined : shape.mesh,
  };
}

export async function solidOfBody(setup: Case, index: number, load?: MeshLoader): Promise<Solid> {
  const body = setup.body[index];
  const shape = body.shape === "implicit"
    ? await formulaShape(setup, body)
    : body.shape === "mesh"
    ? await meshShape(setup, body, load)
    : ellipsoidShape(
      setup,
      body.center,
      body.shape === "sphere" ? [body.radius, body.radius, body.radius] : body.radii,
    );
  return solidOf(setup, shape, `body[${index}]`, body.phase === "continuous");
}

/** Where the disperse phase enters, for any point over an inflow's face. */
export function nozzleOf(setup: Case, { axis, end, disperse }: InflowFace): Region | undefined {
  const box = frontBox(setup), place = (end ? box.max : box.min)[axis];
  return disperse && ((point) => disperse(...intoDomain(setup, box, point).with(axis, place)) < 0);
}

/** A thin layer over an inflow's face, which has the phases that enter there. */
export function solidOfInflow(setup: Case, face: InflowFace): Solid {
  const { axis, end } = face,
    box = frontBox(setup),
    edge = edgeLength(setup),
    nozzle = nozzleOf(setup, face)!;
  const place = (end ? box.max : box.min)[axis], depth = NOZZLE_CAP * edge;
  const own = {
    min: box.min.with(axis, place - end * depth),
    max: box.max.with(axis, place + (1 - end) * depth),
  } as Bounds;
  const phaseAt = (point: Vec3): boolean | undefined =>
    Math.abs(point[axis] - place) < depth ? nozzle(point) : undefined;
  const outlines = [outlineOfRegion((point) => !!phaseAt(point), own, edge)];
  return {
    key: `boundary.${"xyz"[axis]}[${end}].disperse`,
    phaseAt,
    isCavity: false,
    bounds: own,
    outlines,
  };
}
