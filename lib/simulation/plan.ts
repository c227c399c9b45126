/** What a case needs before it starts: its fronts, its first grid and the memory for them. */
import type { Case } from "../case/case.ts";
import { MOST_BODIES } from "../case/case_checks.ts";
import type { Values } from "../front/front.ts";
import { cellCount } from "../grid/axis.ts";
import type { Layout } from "../grid/layout.ts";
import type { Surface } from "../mesh/surface.ts";
import { InputError, located } from "../std/errors.ts";
import { sum } from "../std/sum.ts";
import type { Vec3 } from "../std/vectors.ts";
import { newFronts } from "../topology/change.ts";
import { type MeshLoader, type Solid, solidOfBody, solidOfInflow } from "./bodies/solid.ts";
import { firstFronts, type Meshed } from "./bodies/union.ts";
import { finestCell, rulersOf } from "./domain.ts";
import { Inflow } from "./inflow/inflow.ts";
import {
  checkAuxiliaryGrid,
  checkFormulas,
  checkThreshold,
  checkTriangles,
  outlineOfSurface,
} from "./limits.ts";
import { checkGrid, checkHeap, checkPeak, type Resources } from "./memory.ts";
import { firstLayout } from "./nesting.ts";
import { firstValues } from "./tension/formulas.ts";
import { VariableTension } from "./tension/tension.ts";
import { stableStep } from "./steps/time_step.ts";

export { checkGrid } from "./memory.ts";

export interface PlanOptions extends Resources {
  loadMesh?: MeshLoader;
}

export interface Plan {
  layout: Layout;
  /** Of the root, if boxes are nested on it. */
  cells: Vec3;
  /** The peak of each rank's process, as far as the start tells it. */
  bytes: number;
  /** At rest. */
  timeStep: number;
  bodies: Surface[];
  /** For each surface, the index of its `[[body]]`, or a higher one for a nozzle. */
  sources: number[];
  /** For each surface, what it carries; none if it carries nothing. */
  values: Values[];
  /** If bodies have united and some have a velocity: the bodies as they were, to be set moving. */
  launched?: Meshed;
  /** Whether the disperse phase fills a box that has no front. */
  isFull: boolean;
}

const MOST_CELLS_ALONG = 100_000;

/** The case's bodies and then its nozzles, sized up and not yet meshed. */
async function solidsOf(setup: Case, { loadMesh }: PlanOptions): Promise<Solid[]> {
  checkFormulas(setup);
  const solids: Solid[] = [], files = new Map<string, Promise<Surface>>();
  const loadOnce = loadMesh &&
    ((file: string) => files.get(file) ?? files.set(file, loadMesh(file)).get(file)!);
  for (const index of setup.body.keys()) {
    const solid = solidOfBody(setup, index, loadOnce);
    solids.push(await solid.catch((error) => Promise.reject(located(`body[${index}]`, error))));
  }
  const nozzles = (await Inflow.of(setup))?.faces.filter(({ disperse }) => disperse) ?? [];
  return [...solids, ...nozzles.map((face) => solidOfInflow(setup, face))];
}

function checkFrontCount(count: number): void {
  if (count <= MOST_BODIES) return;
  throw new InputError(`body: they make ${count} separate fronts, and the limit is ${MOST_BODIES}`);
}

/** Refuses from the outlines what meshing would take long to find too large. */
function checkSolids(setup: Case, solids: Solid[], options: PlanOptions): void {
  const triangles = checkTriangles(setup, solids.map(({ outlines }) => outlines));
  const outlines = solids.flatMap(({ outlines }) => outlines);
  checkFrontCount(outlines.length);
  checkThreshold(setup, sum(triangles));
  const corners = outlines.flatMap(({ boxes }) => boxes).map(({ min, max }) => (
    { positions: Float64Array.of(...min, ...max), triangles: new Int32Array() }
  ));
  // With no fronts, an adaptive grid is fine everywhere.
  if (corners.length > 0 || setup.domain.grid === "uniform") {
    const layout = firstLayout(setup, corners);
    checkPeak(setup, layout, checkHeap(layout, corners, options), triangles, options);
  }
  checkAuxiliaryGrid(setup, outlines, options.ranks?.size ?? 1);
}

export async function planRun(setup: Case, options: PlanOptions = {}): Promise<Plan> {
  const longest = Math.max(...rulersOf(setup).map((ruler) => ruler.count));
  if (longest > MOST_CELLS_ALONG) {
    throw new InputError(
      `domain.cell: the box is ${longest} cells long, and the limit is ${MOST_CELLS_ALONG}. ` +
        "Use a larger cell.",
    );
  }
  const solids = await solidsOf(setup, options);
  checkSolids(setup, solids, options);

  const { surfaces: bodies, sources, separate, isFull } = firstFronts(setup, solids);
  checkFrontCount(bodies.length);
  const launched = setup.body.some(({ velocity }) => velocity) ? separate : undefined;
  const layout = firstLayout(setup, [...bodies, ...launched?.surfaces ?? []]);
  const triangles = bodies.map(({ triangles }) => triangles.length / 3);
  const bytes = checkPeak(setup, layout, checkGrid(layout, bodies, options), triangles, options);
  checkAuxiliaryGrid(setup, bodies.map(outlineOfSurface), options.ranks?.size ?? 1);
  const values = await firstValues(setup, bodies), tension = await VariableTension.of(setup);
  const timeStep = Math.min(
    stableStep(setup, finestCell(setup), 0),
    tension?.stepLimit(newFronts(bodies, values).bodies) ?? Infinity,
    setup.output.every,
  );
  return {
    layout,
    cells: layout.axes.map(cellCount) as Vec3,
    bytes,
    timeStep,
    bodies,
    sources,
    values,
    launched,
    isFull,
  };
}
