/** A front's curvature, and the surface diffusion that evens it out. */
import * as kernels from "../kernels/generated/calls.ts";
import { ownTeam } from "../kernels/kernels.ts";
import { sumTwins } from "../mesh/ends/faces.ts";
import { liftingDirections } from "../mesh/ends/normals.ts";
import { vertexNormals } from "../mesh/measures.ts";
import { Sheet, type Stored } from "../mesh/sheet.ts";
import { cutIntoSlabs, toPlaces } from "../mesh/slabs.ts";
import type { Surface } from "../mesh/surface.ts";
import type { Team } from "../parallel/team.ts";

/** A signed area under this share of the clamped one belongs to a ring of slivers. */
const LEAST_AREA = 1 / 4;
/** Fewer passes, or fewer triangles for each thread, are not worth cutting a surface up for. */
const LEAST_SHARED = { passes: 4, triangles: 500 };

/** The kernels' three values of a vertex. */
const CURVATURE = 0, LIMIT = 1, AREA = 2;

export interface Diffusion {
  /** For each vertex, in each pass. */
  amounts: Float64Array;
  passes: number;
  /** The other pressures on the surface over σ. */
  others?: Float64Array;
}

/** Sets `bending`, with cotangents of at least `least`, and limits of at most the `amounts`. */
function bend(sheet: Sheet, normals: Stored, bending: Stored, least = 0, amounts?: Stored): Stored {
  const { team, span, sheets } = sheet, common = { sheets, bending: bending.address };
  kernels.sumBending(team, span, { ...common, normals: normals.address, least });
  sumTwins(sheet.surface, bending.values, 3);
  kernels.finishBending(team, span, { ...common, amounts: amounts?.address ?? 0 });
  return bending;
}

/** Without its negative cotangents, a cylinder's curvature would change as its mesh is stretched. */
function takeSigned(sheet: Sheet, normals: Stored, { values: safe }: Stored): void {
  sheet.team.heap.scoped(() => {
    const signed = bend(sheet, normals, sheet.reserve(3), -1).values;
    for (let at = 0; at < safe.length; at += 3) {
      const isSound = signed[at + AREA] > LEAST_AREA * safe[at + AREA];
      safe[at + CURVATURE] = (isSound ? signed : safe)[at + CURVATURE] || 0;
    }
  });
}

function column({ values }: Stored, slot: number): Float64Array {
  const taken = new Float64Array(values.length / 3);
  for (let v = 0; v < taken.length; v++) taken[v] = values[3 * v + slot];
  return taken;
}

/** For each vertex, the most that `diffuse` can do there in one pass. */
export function stableAmounts(surface: Surface): Float64Array {
  return Sheet.use(ownTeam(), surface, (sheet) => {
    const unused = sheet.store(surface.positions);
    return column(bend(sheet, unused, sheet.reserve(3)), LIMIT);
  });
}

/** The sum of the two curvatures at each vertex; 0 at one with no area. */
export function vertexCurvatures(surface: Surface): Float64Array {
  return curvaturesFrom(surface, vertexNormals(surface));
}

/** The same, with these normals at the vertices. */
export function curvaturesFrom(surface: Surface, given: Float64Array): Float64Array {
  return Sheet.use(ownTeam(), surface, (sheet) => {
    const normals = sheet.store(given), bending = bend(sheet, normals, sheet.reserve(3));
    takeSigned(sheet, normals, bending);
    return column(bending, CURVATURE);
  });
}

/** Turns normals into the ways that the box lets vertices move. One that it holds passes nothing on. */
function obeyBox({ surface }: Sheet, { values: ways }: Stored, bending: Stored): void {
  if (!surface.ends) return;
  ways.set(liftingDirections(surface, ways));
  surface.ends.faces.forEach((faces, v) => {
    const isHeld = faces && ways.subarray(3 * v, 3 * v + 3).every((part) => part === 0);
    if (isHeld) bending.values[3 * v + LIMIT] = 0;
  });
}

/** Returns the new positions, which lie on the heap. */
function takePasses(sheet: Sheet, diffusion: Diffusion, firstNormals?: Float64Array): Float64Array {
  const { team, span, sheets, surface } = sheet, amounts = sheet.store(diffusion.amounts);
  const others = diffusion.others ? sheet.store(diffusion.others).address : 0;
  const [normals, bending, gains] = [3, 3, 1].map((width) => sheet.reserve(width));
  const common = { sheets, bending: bending.address, gains: gains.address };
  for (let pass = 0; pass < diffusion.passes; pass++) {
    if (pass === 0 && firstNormals) normals.values.set(firstNormals);
    else sheet.findNormals(normals);
    bend(sheet, normals, bending, 0, amounts);
    // A front that bears its curvature as a pressure must have that same curvature evened out.
    if (others) takeSigned(sheet, normals, bending);
    obeyBox(sheet, normals, bending);
    kernels.sumGains(team, span, { ...common, others });
    sumTwins(surface, gains.values);
    kernels.liftVertices(team, span, { ...common, directions: normals.address });
  }
  return surface.positions;
}

/**
 * Surface diffusion, in place: vertices move outwards by ∇·(amount ∇κ), which shrinks a wave of
 * number k by the share amount · k⁴. Volume passes between neighbours, and a sphere stays as it is.
 * A vertex whose amount is 0 stays still. So does a shape in which κ + `others` is uniform.
 */
export function diffuse(surface: Surface, diffusion: Diffusion, normals?: Float64Array): void {
  Sheet.use(ownTeam(), surface, (sheet) => {
    surface.positions.set(takePasses(sheet, diffusion, normals));
  });
}

/** The same to the bit, with the threads of a team if there is work enough for them. */
export function diffuseOn(team: Team, surface: Surface, diffusion: Diffusion): void {
  const { positions, triangles, ends } = surface, { amounts, passes, others } = diffusion;
  const count = Math.min(team.threads, Math.floor(triangles.length / 3 / LEAST_SHARED.triangles));
  if (count < 2 || ends || !(passes >= LEAST_SHARED.passes)) return diffuse(surface, diffusion);
  const { places, ...slabs } = cutIntoSlabs(surface, count);
  team.heap.scoped(() => {
    const moved = takePasses(new Sheet(team, slabs.surface, slabs.shares), {
      amounts: toPlaces(amounts, places),
      passes,
      others: others && toPlaces(others, places),
    });
    for (let v = 0; v < places.length; v++) {
      for (let k = 0; k < 3; k++) positions[3 * v + k] = moved[3 * places[v] + k];
    }
  });
}
