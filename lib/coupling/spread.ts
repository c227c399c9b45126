/** From the fronts to the flow's grid: the indicator, surface tension and forces on bodies. */
import type { Flow } from "../flow/flow.ts";
import { type Axis, cellCount, fineCells, imageOf, isPeriodic, modulo } from "../grid/axis.ts";
import type { Axes } from "../grid/grid.ts";
import * as kernels from "../kernels/generated/calls.ts";
import * as layouts from "../kernels/generated/layouts.ts";
import { volume } from "../mesh/measures.ts";
import { isWorthSplitting } from "../parallel/share_out.ts";
import type { Team } from "../parallel/team.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Vec3 } from "../std/vectors.ts";
import { sum } from "../std/sum.ts";
import { divide } from "./division.ts";
import { addMarangoni, withLever } from "./marangoni.ts";
import {
  buildPatch,
  cellsAround,
  type Patch,
  type Planes,
  planesNeeded,
  type Tiling,
  type Traction,
} from "./patch.ts";

/** What one front bears in place of the plain tension. */
export interface Load extends Traction {
  /** The force per volume on its inside whose head, −weight · x, is among the pressures. */
  weight: Vec3;
}

export interface Forces {
  tension: number;
  /** By the surface's index, the tension at each vertex, if it varies. `tension` is then its scale. */
  tensions?: readonly Float64Array[];
  /** Whether the tension is put in the form that the pressure can cancel exactly. */
  balanced: boolean;
  /** A force per volume on the inside of the surface of this index. */
  push?: (index: number) => Vec3 | undefined;
  /** By the surface's index. */
  loads?: readonly (Load | undefined)[];
}

export const NO_FORCES: Forces = { tension: 0, balanced: false };

/** The first guess is good to about 0.02; these sweeps bring that to 0.001. */
const SWEEPS = 4;
/** Peskin's weights act on a smooth field as about 1 + ∇²/4, in cells. */
const PESKIN_BLUR = 1 / 4;

export function tilingOf(axes: readonly Pick<Axis, "origin" | "cell">[]): Tiling {
  return {
    origin: axes.map((axis) => axis.origin) as Vec3,
    cell: axes.map((axis) => axis.cell) as Vec3,
  };
}

/** The grid's cell and face that a lattice index lands on, or −1, and the sign of the face's normal. */
interface Landing {
  cell: number;
  face: number;
  sign: number;
  /** The weight along the axis, times the place of that cell and of that face. */
  cellHead: number;
  faceHead: number;
}

/** Where the lattice cells [low, high) land. */
function landings(axis: Axis, fine: Int32Array, low: number, high: number, weight = 0): Landing[] {
  const table: Landing[] = [], periodic = isPeriodic(axis);
  for (let index = low; index < high; index++) {
    const outside = index < 0 || index >= axis.count;
    const mirrored = !periodic && modulo(index, 2 * axis.count) >= axis.count;
    const image = imageOf(index, axis.count, periodic), cell = fine[image];
    const headAt = (place: number): number => weight * (axis.origin + place * axis.cell);
    const lost = outside && axis.sides[index < 0 ? 0 : 1].type === "open";
    // The head goes on growing across a periodic face, as the front's coordinates do.
    const start = periodic || lost ? index : image, beyond = mirrored && !lost ? 1 : 0;
    table.push({
      cell: lost ? -1 : cell,
      face: lost ? (index === axis.count ? cellCount(axis) : -1) : cell + beyond,
      sign: beyond ? -1 : 1,
      cellHead: headAt(start + 1 / 2),
      faceHead: headAt(start + beyond),
    });
  }
  return table;
}

/** Those of a landing's cell and face that lie in a slab. */
function planesIn([start, end]: number[], { cell, face }: Landing): number[] {
  return [cell, face].filter((plane) => plane >= start && plane < end);
}

/** From the first to the last lattice plane that lands in a slab; `bottom` is the table's first. */
function planesInto(table: Landing[], bottom: number, slab: number[]): Planes | undefined {
  const lands = (landing: Landing): boolean => planesIn(slab, landing).length > 0;
  const [first, last] = [table.findIndex(lands), table.findLastIndex(lands)];
  return first < 0 ? undefined : [bottom + first, bottom + last + 1];
}

/** Sharpening reads a plane on either side, and the force on a face the plane below. */
function planesRead([start, end]: Planes): Planes {
  return [start - 2, end + 1];
}

/** Takes the blur of Peskin's weights out of the indicator, so that thin parts keep their fluid. */
function sharpen(
  team: Team,
  { address, low, high }: Patch,
  surface: Surface,
  outside: 0 | 1,
): void {
  const planes = { start: 0, end: high[2] - low[2], cost: surface.triangles.length };
  kernels.sharpenIndicator(team, planes, {
    patch: address,
    strength: PESKIN_BLUR,
    least: -outside,
  });
  kernels.commitBand(team, planes, { patch: address });
}

/** The density outside a surface, where the indicator is `outside`, and its jump; over the mean. */
function densityLine(
  { fluids: { continuous, disperse } }: Flow,
  outside: 0 | 1,
): { density: number; densitySlope: number } {
  const mean = (continuous.density + disperse.density) / 2;
  const jump = disperse.density - continuous.density;
  return { density: (continuous.density + outside * jump) / mean, densitySlope: jump / mean };
}

/** Sets the flow's indicator and force from the surfaces, which must lie in its fine cells. */
export function spreadFronts(flow: Flow, surfaces: readonly Surface[], forces: Forces): void {
  const { grid, fields } = flow, { team } = grid, { heap } = team;
  const axes: Axes = grid.axes, fine = axes.map(fineCells), tiling = tilingOf(axes);
  const { ranks, cuts } = grid, slabs = cuts.slice(1).map((end, rank) => [cuts[rank], end]);
  const corners = sum(surfaces.map(({ triangles }) => triangles.length));
  flow.clearSources();
  surfaces.forEach((surface, index) =>
    heap.scoped(() => {
      const whole = cellsAround(surface, tiling);
      const alongZ = landings(axes[2], fine[2], whole.low[2], whole.high[2]);
      const shareOf = (slab: number[]): Planes | undefined =>
        planesInto(alongZ, whole.low[2], slab);
      const own = shareOf(slabs[ranks.rank]);
      if (!own) return;
      const needs = (share: Planes): Planes => planesNeeded(whole, planesRead(share), SWEEPS);
      const isDivided = isWorthSplitting(surface.triangles.length, corners, ranks);
      const division = isDivided ? divide(ranks, slabs.map(shareOf), needs) : undefined;
      const load = forces.loads?.[index], tensions = forces.tensions?.[index];
      const traction = load ?? { tension: forces.tension, tensions };
      const patch = buildPatch(
        team,
        surface,
        tiling,
        whole,
        planesRead(own),
        SWEEPS,
        tensions ? withLever(flow, surface, traction, tensions, forces.tension) : traction,
        division,
      );
      const outside = volume(surface) < 0 ? 1 : 0;
      if (flow.scheme.sharpening) sharpen(team, patch, surface, outside);

      const [landingsX, landingsY, landingsZ] = axes.map((axis, at) =>
        heap.store(
          layouts.Landing.pack(
            landings(axis, fine[at], patch.low[at], patch.high[at], load?.weight[at]),
          ),
        )
      );
      const [pushX, pushY, pushZ] = forces.push?.(index) ?? [0, 0, 0];
      const job = heap.store(layouts.Deposit.pack([{
        ...{ landingsX, landingsY, landingsZ, pushX, pushY, pushZ },
        ...densityLine(flow, outside),
        indicator: fields.indicator,
        force: fields.next,
        surplus: fields.scratch.betweenSteps.surplus,
        perForce: 1 / flow.fluids.continuous.density,
        balanced: forces.balanced,
      }]));
      const planes = alongZ.flatMap((landing) => planesIn(slabs[ranks.rank], landing));
      const cost = 4 * surface.triangles.length;
      const span = { start: Math.min(...planes), end: Math.max(...planes) + 1, cost };
      kernels.depositPatch(grid.over(span), { patch: patch.address, job });
      if (tensions) addMarangoni(flow, { patch, job, span, outside }, tensions, forces.tension);
    })
  );
}
