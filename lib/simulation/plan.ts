/** What a case needs before it starts: its fronts, its first grid and the memory for them. */
import { cellsAround, PATCH_BYTES_PER_CELL } from "../coupling/patch.ts";
import { tilingOf } from "../coupling/spread.ts";
import { flowBytes } from "../flow/fields.ts";
import { cellCount, extent, fitAxis } from "../grid/axis.ts";
import type { Axes } from "../grid/grid.ts";
import { centroid } from "../mesh/measures.ts";
import { components } from "../mesh/components.ts";
import { ellipsoid, sphere } from "../mesh/remesh/shapes.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";
import { remesh } from "../mesh/remesh/remesh.ts";
import type { Communicator } from "../parallel/communicator.ts";
import { HEAP_LIMIT } from "../parallel/heap.ts";
import { InputError } from "../std/errors.ts";
import { implicitSurface } from "../topology/implicit.ts";
import type { Case } from "../case/case.ts";
import { finestCell, firstAxes, rulersOf } from "./domain.ts";
import { compileFormula } from "../case/formula.ts";
import { stableStep } from "./time_step.ts";

export interface PlanOptions {
  ranks?: Communicator;
  loadMesh?: (file: string) => Promise<Surface>;
  /** The bytes that this process may use, if that is less than one WebAssembly memory holds. */
  memoryLimit?: number;
}

export interface Plan {
  axes: Axes;
  cells: Vec3;
  /** For each rank. */
  bytes: number;
  /** At rest. */
  timeStep: number;
  bodies: Surface[];
  /** For each surface, the index of its `[[body]]`. */
  sources: number[];
}

type Fault = new (message: string) => Error;
type BodySetup = Case["body"][number];

/** A rank sends two planes each way, and at a wall mirrors the two beyond the wall's own face. */
const LEAST_PLANES = 3;
const MOST_CELLS_ALONG = 100_000;

function gibibytes(bytes: number): string {
  return `${(bytes / 2 ** 30).toPrecision(3)} GiB`;
}

function checkMemory(
  bytes: number,
  what: string,
  { memoryLimit }: PlanOptions,
  Fault: Fault = InputError,
): void {
  const limit = Math.min(HEAP_LIMIT, memoryLimit ?? Infinity);
  if (bytes <= limit) return;
  throw new Fault(
    `domain.cell: ${what} needs ${gibibytes(bytes)}, and the limit is ${gibibytes(limit)} a ` +
      'process. Use a larger cell, domain.grid = "adaptive", or more ranks with --mpi.',
  );
}

/** Refuses a grid that the ranks cannot share or hold. Returns the bytes that each needs. */
export function checkGrid(
  axes: Axes,
  surfaces: readonly Surface[],
  options: PlanOptions,
  Fault: Fault = InputError,
): number {
  const ranks = options.ranks?.size ?? 1, planes = extent(axes[2]);
  if (ranks > 1 && planes < LEAST_PLANES * ranks) {
    throw new Fault(
      `${ranks} ranks are too many: the grid has ${planes} planes of z and each rank needs ` +
        `${LEAST_PLANES}. Use at most ${Math.max(1, Math.floor(planes / LEAST_PLANES))}.`,
    );
  }
  const patchCells = surfaces.map((surface) => {
    const { low, high } = cellsAround(surface, tilingOf(axes));
    return (high[0] - low[0]) * (high[1] - low[1]) *
      Math.min(high[2] - low[2], planes / ranks + 24);
  });
  const bytes = flowBytes(axes, ranks) + PATCH_BYTES_PER_CELL * Math.max(0, ...patchCells);
  checkMemory(bytes, `a grid of ${axes.map(cellCount).join(" × ")} cells`, options, Fault);
  return bytes;
}

/** Refuses, before it is meshed, a body whose own box of cells cannot be held. */
function checkBodySize(setup: Case, size: Vec3, options: PlanOptions): void {
  const zones = rulersOf(setup).map((ruler, axis) => ({
    ...ruler,
    count: Math.min(ruler.count, Math.ceil(size[axis] / ruler.cell)),
  }));
  const axes = zones.map((ruler) => fitAxis(ruler, [], 1)) as Axes;
  checkMemory(flowBytes(axes, options.ranks?.size ?? 1), "the grid round one body", options);
}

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

async function makeSurfaces(
  setup: Case,
  body: BodySetup,
  options: PlanOptions,
): Promise<Surface[]> {
  const edge = setup.front.edge * finestCell(setup);
  if (body.shape === "implicit") {
    const box = { min: body.min ?? setup.domain.min, max: body.max ?? setup.domain.max };
    return implicitSurface(await compileFormula(body.formula, ["x", "y", "z"]), box, edge);
  }
  if (body.shape === "mesh") {
    const surface = await loadBody(body, options);
    checkInside(setup, surface);
    return components(surface).map((part) => remesh(part, edge));
  }
  const radii: Vec3 = body.shape === "sphere"
    ? [body.radius, body.radius, body.radius]
    : body.radii;
  checkBodySize(setup, radii.map((radius) => 2 * radius) as Vec3, options);
  return [
    body.shape === "sphere"
      ? sphere(body.center, body.radius, edge)
      : ellipsoid(body.center, radii, edge),
  ];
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

export async function planRun(setup: Case, options: PlanOptions = {}): Promise<Plan> {
  const longest = Math.max(...rulersOf(setup).map((ruler) => ruler.count));
  if (longest > MOST_CELLS_ALONG) {
    throw new InputError(
      `domain.cell: the box is ${longest} cells long, and the limit is ${MOST_CELLS_ALONG}. ` +
        "Use a larger cell.",
    );
  }
  const bodies: Surface[] = [], sources: number[] = [];
  for (const [index, body] of setup.body.entries()) {
    const surfaces = await makeSurfaces(setup, body, options).catch((error) => {
      throw error instanceof InputError
        ? new InputError(`body[${index}]: ${error.message}`)
        : error;
    });
    if (surfaces.length === 0) {
      throw new InputError(`body[${index}].formula: it is negative nowhere that the cells can see`);
    }
    bodies.push(...surfaces);
    sources.push(...surfaces.map(() => index));
  }
  const axes = firstAxes(setup, bodies), bytes = checkGrid(axes, bodies, options);
  const timeStep = Math.min(stableStep(setup, finestCell(setup), 0), setup.output.every);
  return { axes, cells: axes.map(cellCount) as Vec3, bytes, timeStep, bodies, sources };
}
