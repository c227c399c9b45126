/** What a body's cap adds to the pressure on its opening, over the level that its rim sets. */
import type { Fluids } from "../../flow/fields.ts";
import type { Ruler } from "../../grid/axis.ts";
import {
  area as areaOf,
  areaVectors,
  vertexAreaVectors,
  vertexNormals,
  volume,
} from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { add, cross, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import type { Load } from "../spread.ts";
import { hasCap, JOINING_REACH, perSquare, RIM_REACH, sharesBeyond, smoothStep } from "./cap.ts";

/**
 * How much each vertex says of the level of the face's pressure. One that lies on a wall says
 * nothing, as there is no free fluid beyond it.
 */
function rimWeights(rulers: readonly Ruler[], surface: Surface): Float64Array {
  const weights = sharesBeyond(rulers, surface, RIM_REACH).map((share) => share * (1 - share));
  surface.positions.forEach((place, at) => {
    const { origin, cell, count, sides } = rulers[at % 3], gap = (place - origin) / cell;
    sides.forEach(({ type }, side) => {
      if (type === "open" || type === "periodic") return;
      weights[Math.floor(at / 3)] *= smoothStep((side === 0 ? gap : count - gap) / RIM_REACH);
    });
  });
  return weights;
}

/** ∮ t × n dl round a triangle: its tension at unit σ, as the kernels find it. */
function tensionOn({ positions, triangles }: Surface, normals: Float64Array, face: number): Vec3 {
  let force: Vec3 = [0, 0, 0];
  for (let corner = 0; corner < 3; corner++) {
    const p = triangles[3 * face + corner], q = triangles[3 * face + (corner + 1) % 3];
    const edge = subtract(vectorAt(positions, q), vectorAt(positions, p));
    force = add(force, cross(edge, add(vectorAt(normals, p), vectorAt(normals, q))));
  }
  return scale(force, 1 / 2);
}

/**
 * The cap's mean curvature less the rim's; zero on a sphere. The cap's is the pressure, over σ,
 * that balances its tension on the opening, so that surface tension does not move the body.
 */
export function capExcessCurvature(rulers: readonly Ruler[], surface: Surface): number {
  if (!hasCap(rulers, surface)) return 0;
  const { triangles } = surface, areas = areaVectors(surface), normals = vertexNormals(surface);
  const [inCap, inRim] = [sharesBeyond(rulers, surface, JOINING_REACH), rimWeights(rulers, surface)]
    .map((values) => {
      const at = (corner: number): number => values[triangles[corner]];
      return (face: number): number => (at(3 * face) + at(3 * face + 1) + at(3 * face + 2)) / 3;
    });
  let pull: Vec3 = [0, 0, 0], opening: Vec3 = [0, 0, 0], rimBending = 0, rimArea = 0;
  for (let face = 0; face < triangles.length / 3; face++) {
    const area = vectorAt(areas, face), size = norm(area);
    if (inCap(face) + inRim(face) === 0 || size === 0) continue;
    const force = tensionOn(surface, normals, face);
    pull = add(pull, scale(force, inCap(face)));
    opening = add(opening, scale(area, inCap(face)));
    rimBending -= inRim(face) * dot(force, area) / size;
    rimArea += inRim(face) * size;
  }
  if (rimArea === 0) return 0;
  const unbalanced = add(pull, scale(opening, rimBending / rimArea));
  return -dot(unbalanced, opening) * perSquare(opening, rulers);
}

/**
 * The same, as a pressure, for a body in contact. Its shape at rest also holds the contact pressure
 * and the head across the opening, so it is their sum that is uniform, and not the curvature.
 */
export function capExcessLoad(
  rulers: readonly Ruler[],
  surface: Surface,
  { pressures, weight }: Load,
): number {
  if (!pressures || !hasCap(rulers, surface)) return 0;
  const inCap = sharesBeyond(rulers, surface, JOINING_REACH), rim = rimWeights(rulers, surface);
  const areas = vertexAreaVectors(surface);
  const opening = inCap.reduce(
    (sum, share, vertex) => add(sum, scale(vectorAt(areas, vertex), share)),
    [0, 0, 0] as Vec3,
  );
  const inverse = scale(opening, perSquare(opening, rulers));
  const outwardWeight = scale(opening, dot(weight, inverse));
  let capJump = 0, rimJump = 0, rimArea = 0;
  pressures.forEach((pressure, vertex) => {
    const area = vectorAt(areas, vertex),
      inRim = rim[vertex] * norm(area);
    const jump = pressure + dot(outwardWeight, vectorAt(surface.positions, vertex));
    capJump += inCap[vertex] * jump * dot(area, inverse);
    rimJump += inRim * jump;
    rimArea += inRim;
  });
  return rimArea > 0 ? capJump - rimJump / rimArea * dot(opening, inverse) : 0;
}

/**
 * The pressure by which a cap that is most of its body draws the rest after it. `weight` is the net
 * force per volume. Weight goes with volume, but in a creeping flow drag goes with size: a tail
 * with an opening of radius a has 8μaU of the body's 5πμRU, or about a / 2R. Left with its own
 * weight it would never get out. Inertia goes with volume too, so this fades as the distance that
 * the body would coast, U τ, passes R.
 */
export function capDrawingPressure(
  rulers: readonly Ruler[],
  surface: Surface,
  { continuous, disperse }: Fluids,
  weight: Vec3,
): number {
  if (norm(weight) === 0 || !hasCap(rulers, surface)) return 0;
  const shares = sharesBeyond(rulers, surface, JOINING_REACH), areas = vertexAreaVectors(surface);
  let opening: Vec3 = [0, 0, 0], rimSum: Vec3 = [0, 0, 0], rimArea = 0, moment = 0;
  shares.forEach((share, vertex) => {
    const area = vectorAt(areas, vertex), place = vectorAt(surface.positions, vertex);
    opening = add(opening, scale(area, share));
    rimSum = add(rimSum, scale(place, share * (1 - share) * norm(area)));
    rimArea += share * (1 - share) * norm(area);
    moment += (1 - share) * dot(place, area);
  });
  if (rimArea === 0) return 0;
  // The cone from the rim's centre over the tail's front.
  const tail = (moment + dot(rimSum, opening) / rimArea) / 3, whole = volume(surface);
  const radius = Math.sqrt(areaOf(surface) / (4 * Math.PI));
  const dragShare = Math.min(1, Math.sqrt(norm(opening) / Math.PI) / radius) / 2;
  const inertia = disperse.density + continuous.density / 2, friction = 4.5 * continuous.viscosity;
  const coasting = norm(weight) * inertia * radius * radius * radius / (friction * friction);
  const drawn = Math.max(0, dragShare * whole - tail) / (1 + coasting);
  return -drawn * dot(weight, opening) * perSquare(opening, rulers);
}
