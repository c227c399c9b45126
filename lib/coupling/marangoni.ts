/**
 * The Marangoni force on the grid. Spread evenly over a front's band, half of it would fall on the
 * fluid that resists it least, and drive a jet there. So each fluid takes the share that it can bear.
 */
import type { Fluids } from "../flow/fields.ts";
import type { Flow } from "../flow/flow.ts";
import { laplacian } from "../front/laplacian.ts";
import type { Slab } from "../kernels/binding.ts";
import * as kernels from "../kernels/generated/calls.ts";
import { areaVectors } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { add, cross, norm, scale, subtract, type Vec3, vectorAt } from "../std/vectors.ts";
import { across, type Patch, type Traction } from "./patch.ts";
import { addLinear, gradientFor } from "./pressures.ts";

/** A fluid takes at most this many times its share of the resistance within a capillary time. */
const MOST_OVERLOAD = 4;
/**
 * In cells. Given wholly to the outer fluid, the force acts this far outside the front. On a curved
 * front its lever then makes it stronger by LEVER κΔx/2, and the wider band out there by WIDENING κΔx.
 */
const LEVER = 0.47, WIDENING = 0.18;

/**
 * The disperse phase's share of the force: that of the viscosity, as in a steady flow, unless one
 * fluid is too light for its own.
 */
export function disperseShare(
  { continuous, disperse }: Fluids,
  tension: number,
  cell: number,
): number {
  const viscosity = continuous.viscosity + disperse.viscosity;
  const speed = Math.sqrt(2 * tension / ((continuous.density + disperse.density) * cell));
  const [outer, inner] = [continuous, disperse]
    .map(({ density, viscosity }) => density * speed * cell + 4 * viscosity);
  const share = viscosity > 0 ? disperse.viscosity / viscosity : 1 / 2;
  const most = (own: number): number =>
    outer + inner > 0 ? MOST_OVERLOAD * own / (outer + inner) : 1;
  return Math.max(1 - most(outer), Math.min(most(inner), share));
}

/**
 * A force ∇ₛσ that acts a distance d outside a free surface also bends it, as a pressure −d ∇ₛ²σ
 * would. This adds the opposite pressure, without its net force, to what the front bears.
 */
export function withLever(
  { grid, fluids }: Flow,
  surface: Surface,
  traction: Traction,
  tensions: Float64Array,
  tension: number,
): Traction {
  const distance = LEVER * grid.unit * (1 - 2 * disperseShare(fluids, tension, grid.unit));
  if (!(distance > 0)) return traction;
  const pressures = laplacian(surface, tensions);
  for (let v = 0; v < pressures.length; v++) pressures[v] *= distance;
  addLinear(pressures, surface, gradientFor(surface, pressures, [0, 0, 0]));
  traction.pressures?.forEach((pressure, v) => pressures[v] += pressure);
  return { ...traction, pressures };
}

/** Where a patch has been deposited: by `job`, on some planes of one box of the grid. */
export interface Deposited {
  slab: Slab;
  job: number;
}

/** Adds ∇ₛσ to the flow's force, from σ at the vertices. `tension` is the case's scale, and `outside` the indicator there. */
export function addMarangoni(
  { grid: { team, unit }, fluids }: Flow,
  patch: Patch,
  targets: readonly Deposited[],
  tensions: Float64Array,
  tension: number,
  outside: 0 | 1,
): void {
  const lean = 2 * disperseShare(fluids, tension, unit) - 1;
  kernels.describeMarangoni(across(team, [patch], 8, ({ count }) => [0, count]), {
    tensions: team.heap.store(tensions),
    offset: (LEVER / 2 + WIDENING) * unit * Math.max(0, -lean),
  });
  kernels.spreadElements(across(team, [patch], 64), { withCentres: false });
  patch.folding?.foldNodes(team, patch);
  for (const { slab, job } of targets) {
    for (let axis = 0; axis < 3; axis++) {
      kernels.depositMarangoni(slab, { patch: patch.address, job, axis, outside, lean });
    }
  }
}

/** ∮ ∇ₛσ dA. */
export function netMarangoni(surface: Surface, tensions: Float64Array): Vec3 {
  const { positions, triangles } = surface, areas = areaVectors(surface);
  let net: Vec3 = [0, 0, 0];
  for (let face = 0; 3 * face < triangles.length; face++) {
    const corners = vectorAt(triangles, face), normal = vectorAt(areas, face), size = norm(normal);
    if (size === 0) continue;
    const [a, b, c] = corners.map((vertex) => vectorAt(positions, vertex));
    const [p, q, r] = corners.map((vertex) => tensions[vertex]);
    const turned = subtract(scale(subtract(b, a), r - p), scale(subtract(c, a), q - p));
    net = add(net, scale(cross(normal, turned), 1 / (2 * size)));
  }
  return net;
}
