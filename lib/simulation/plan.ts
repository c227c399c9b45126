/** What a case needs before it starts: its fronts, its first grid and the memory for them. */
import type { Case } from "../case/case.ts";
import { MOST_BODIES } from "../case/case_checks.ts";
import { compileFormula } from "../case/formula.ts";
import type { Values } from "../front/front.ts";
import { cellCount } from "../grid/axis.ts";
import type { Axes } from "../grid/grid.ts";
import { components } from "../mesh/components.ts";
import { centroid } from "../mesh/measures.ts";
import { remesh } from "../mesh/remesh/remesh.ts";
import { ellipsoid } from "../mesh/remesh/shapes.ts";
import type { Surface } from "../mesh/surface.ts";
import { InputError, located, locating } from "../std/errors.ts";
import { sum } from "../std/sum.ts";
import type { Vec3 } from "../std/vectors.ts";
import { newFronts } from "../topology/change.ts";
import { implicitSurface } from "../topology/implicit.ts";
import { finestCell, firstAxes, rulersOf } from "./domain.ts";
import {
  boxOf,
  checkAuxiliaryGrid,
  checkFormulas,
  checkThreshold,
  checkTriangles,
  edgeLength,
  type Outline,
  outlineOfEllipsoid,
  outlineOfFormula,
  outlineOfSurface,
} from "./limits.ts";
import { checkGrid, checkHeap, checkPeak, type Resources } from "./memory.ts";
import { firstValues } from "./tension/formulas.ts";
import { VariableTension } from "./tension/tension.ts";
import { stableStep } from "./steps/time_step.ts";

export { checkGrid } from "./memory.ts";

export interface PlanOptions extends Resources {
  loadMesh?: (file: string) => Promise<Surface>;
}

export interface Plan {
  axes: Axes;
  cells: Vec3;
  /** The peak of each rank's process, as far as the start tells it. */
  bytes: number;
  /** At rest. */
  timeStep: number;
  bodies: Surface[];
  /** For each surface, the index of its `[[body]]`. */
  sources: number[];
  /** For each surface, what it carries; none if it carries nothing. */
  values: Values[];
}

type BodySetup = Case["body"][number];

/** A `[[body]]` that has been sized up, and not yet meshed. */
interface Draft {
  outlines: Outline[];
  mesh(): Surface[];
}

const MOST_CELLS_ALONG = 100_000;

async function loadBody(
  { file, scale, center }: Extract<BodySetup, { shape: "mesh" }>,
  { loadMesh }: PlanOptions,
): Promise<Surface> {
  if (!loadMesh) throw new InputError(`Cannot read "${file}": no mesh reader was given`);
  const { positions, triangles } = await loadMesh(file);
  const surface = { positions: positions.map((value) => scale * value), triangles };
  if (!center) return surface;
  const shift = centroid(surface).map((value, axis) => center[axis] - value);
  return { positions: surface.positions.map((value, at) => value + shift[at % 3]), triangles };
}

function checkInside(setup: Case, { positions }: Surface): void {
  const rulers = rulersOf(setup);
  const outside = positions.findIndex((value, at) => {
    const { origin, cell, count, sides } = rulers[at % 3];
    const reach = sides[0].type === "periodic" ? count : 0, place = (value - origin) / cell;
    return !(place >= -reach && place <= count + reach);
  });
  if (outside < 0) return;
  throw new InputError(
    `the mesh reaches ${"xyz"[outside % 3]} = ${positions[outside]}, outside the box. ` +
      "Set its scale and center.",
  );
}

async function draftBody(setup: Case, body: BodySetup, options: PlanOptions): Promise<Draft> {
  const edge = edgeLength(setup);
  if (body.shape === "implicit") {
    const formula = await compileFormula(body.formula, ["x", "y", "z"]), box = boxOf(setup, body);
    return {
      outlines: [outlineOfFormula(formula, box, edge)],
      mesh: () => implicitSurface(formula, box, edge),
    };
  }
  if (body.shape === "mesh") {
    const surface = await loadBody(body, options);
    checkInside(setup, surface);
    const parts = components(surface);
    return {
      outlines: parts.map(outlineOfSurface),
      mesh: () => parts.map((part) => remesh(part, edge)),
    };
  }
  const radii: Vec3 = body.shape === "sphere"
    ? [body.radius, body.radius, body.radius]
    : body.radii;
  return {
    outlines: [outlineOfEllipsoid(body.center, radii)],
    mesh: () => [ellipsoid(body.center, radii, edge)],
  };
}

async function draftBodies(setup: Case, options: PlanOptions): Promise<Draft[]> {
  checkFormulas(setup);
  const drafts: Draft[] = [], files = new Map<string, Promise<Surface>>(), { loadMesh } = options;
  const loadOnce = loadMesh &&
    ((file: string) => files.get(file) ?? files.set(file, loadMesh(file)).get(file)!);
  for (const [index, body] of setup.body.entries()) {
    const draft = draftBody(setup, body, { loadMesh: loadOnce });
    drafts.push(await draft.catch((error) => Promise.reject(located(`body[${index}]`, error))));
  }
  return drafts;
}

function checkFrontCount(count: number): void {
  if (count <= MOST_BODIES) return;
  throw new InputError(`body: they make ${count} separate fronts, and the limit is ${MOST_BODIES}`);
}

/** Refuses from the outlines what meshing would take long to find too large. */
function checkDrafts(setup: Case, drafts: Draft[], options: PlanOptions): void {
  const triangles = checkTriangles(setup, drafts.map(({ outlines }) => outlines));
  const outlines = drafts.flatMap(({ outlines }) => outlines);
  checkFrontCount(outlines.length);
  checkThreshold(setup, sum(triangles));
  const corners = outlines.flatMap(({ boxes }) => boxes).map(({ min, max }) => (
    { positions: Float64Array.of(...min, ...max), triangles: new Int32Array() }
  ));
  // With no fronts, an adaptive grid is fine everywhere.
  if (corners.length > 0 || setup.domain.grid === "uniform") {
    const axes = firstAxes(setup, corners);
    checkPeak(setup, axes, checkHeap(axes, corners, options), triangles, options);
  }
  checkAuxiliaryGrid(setup, outlines, options.ranks?.size ?? 1);
}

function meshBody({ mesh }: Draft, index: number): Surface[] {
  const surfaces = locating(() => `body[${index}]`, mesh);
  if (surfaces.length > 0) return surfaces;
  throw new InputError(`body[${index}].formula: it is negative nowhere that the cells can see`);
}

export async function planRun(setup: Case, options: PlanOptions = {}): Promise<Plan> {
  const longest = Math.max(...rulersOf(setup).map((ruler) => ruler.count));
  if (longest > MOST_CELLS_ALONG) {
    throw new InputError(
      `domain.cell: the box is ${longest} cells long, and the limit is ${MOST_CELLS_ALONG}. ` +
        "Use a larger cell.",
    );
  }
  const drafts = await draftBodies(setup, options);
  checkDrafts(setup, drafts, options);

  const meshed = drafts.map(meshBody), bodies = meshed.flat();
  const sources = meshed.flatMap((surfaces, index) => surfaces.map(() => index));
  checkFrontCount(bodies.length);
  const axes = firstAxes(setup, bodies);
  const triangles = bodies.map(({ triangles }) => triangles.length / 3);
  const bytes = checkPeak(setup, axes, checkGrid(axes, bodies, options), triangles, options);
  checkAuxiliaryGrid(setup, bodies.map(outlineOfSurface), options.ranks?.size ?? 1);
  const values = await firstValues(setup, bodies), tension = await VariableTension.of(setup);
  const timeStep = Math.min(
    stableStep(setup, finestCell(setup), 0),
    tension?.stepLimit(newFronts(bodies, values).bodies) ?? Infinity,
    setup.output.every,
  );
  return { axes, cells: axes.map(cellCount) as Vec3, bytes, timeStep, bodies, sources, values };
}
