/**
 * The conservative reconstruction: cuts the contact out of the mesh, sews the rims, and puts the
 * volume back beside the seams. It uses no grid, so it works on gaps and sheets of any thinness.
 */
import { combine, components, connectedFaces } from "../mesh/components.ts";
import { areaVectors, volume } from "../mesh/measures.ts";
import { remesh } from "../mesh/remesh.ts";
import type { Body, Surface } from "../mesh/surface.ts";
import { findDefect } from "../mesh/validity.ts";
import { norm, squaredDistance, vectorAt } from "../mesh/vectors.ts";
import { cutAround, type OpenSurface } from "./cut.ts";
import type { Contact } from "./detection.ts";
import { type Family, isTooSmall, kindOf, sum, type TopologySettings } from "./fronts.ts";
import { PointTree } from "./point_tree.ts";
import { bump, refill } from "./refill.ts";
import { sew } from "./sew.ts";
import { crossingVertices, findDisturbed } from "./surroundings.ts";
import { backgroundOf, windingBefore } from "./winding.ts";

/** How far the cut goes past the flagged triangles, in edges or thresholds, try by try. */
const RADII = [0.5, 0.8, 1.2, 2, 3, 5];
/** In edges from a seam: what is remeshed, and the least that takes up the volume. */
const SEAM_WIDTH = 3;
/** The steepest that the surface is made to swell or sink in taking up the volume. */
const SWELL = 0.25;

export type Splice =
  | { outcome: "direct" | "grown"; family: Family }
  | { outcome: "futile" | "failed" };

interface Child {
  surface: Surface;
  seam: PointTree;
  target: number;
}

function seedsOf(parents: Body[], contact: Contact): number[] {
  return contact.triangles.flatMap((faces, n) => {
    const { triangles } = parents[Math.min(n, parents.length - 1)];
    const offset = n > 0 && parents.length > 1 ? parents[0].positions.length / 3 : 0;
    return [...faces].flatMap((face) => vectorAt(triangles, face).map((vertex) => vertex + offset));
  });
}

/**
 * How the volume that was cut out is shared: each child stands for the scraps nearest its rims, at
 * the thickness that its seams show, which is their area over the rims' length.
 */
function shareScraps(
  open: OpenSurface,
  fill: Surface,
  owners: Int32Array,
  count: number,
): number[] {
  const [scraps, seams, lengths] = [0, 1, 2].map(() => new Array(count).fill(0));
  const vertices = open.rims.flat().map(({ vertex }) => vertex);
  const tree = new PointTree(open.positions, vertices), areas = areaVectors(fill);
  for (const { center, area } of open.scraps) {
    scraps[owners[tree.nearest(center, Infinity).index]] += area;
  }
  for (let face = 0; 3 * face < fill.triangles.length; face++) {
    seams[owners[fill.triangles[3 * face]]] += norm(vectorAt(areas, face));
  }
  for (const rim of open.rims) {
    rim.forEach(({ vertex }, n) => {
      const side = squaredDistance(open.positions, vertex, rim.at(n - 1)!.vertex);
      lengths[owners[vertex]] += Math.sqrt(side);
    });
  }
  return scraps.map((area, child) => seams[child] && area * seams[child] / lengths[child]);
}

/** The pieces of the sewn surface, with the volumes that make up `total`. */
function divide(open: OpenSurface, stitches: number[], total: number): Child[] {
  const { positions } = open;
  const triangles = new Int32Array(open.triangles.length + stitches.length);
  triangles.set(open.triangles);
  triangles.set(stitches, open.triangles.length);
  const sewn = { positions, triangles }, surfaces = components(sewn);
  const owners = new Int32Array(positions.length / 3);
  connectedFaces(sewn).forEach((faces, child) => {
    for (const face of faces) {
      for (const vertex of vectorAt(triangles, face)) owners[vertex] = child;
    }
  });
  const fill = { positions, triangles: triangles.subarray(open.triangles.length) };
  const shares = shareScraps(open, fill, owners, surfaces.length), volumes = surfaces.map(volume);
  const missing = (total - sum(volumes)) / sum(shares);
  const rimVertices = open.rims.flat().map(({ vertex }) => vertex);
  return surfaces.map((surface, child) => ({
    surface,
    seam: new PointTree(positions, rimVertices.filter((vertex) => owners[vertex] === child)),
    target: volumes[child] + missing * shares[child],
  }));
}

/** Weights round the seam, wide enough to take up the missing volume with a gentle swell. */
function swelling({ surface, seam, target }: Child, edge: number): Float64Array {
  const areas = areaVectors(surface), missing = Math.abs(target - volume(surface));
  for (let width = SEAM_WIDTH * edge;; width *= 1.5) {
    const weights = bump(surface, seam, width);
    let weighted = 0;
    surface.triangles.forEach((vertex, corner) => {
      if (weights[vertex] === 0) return;
      weighted += weights[vertex] * norm(vectorAt(areas, Math.floor(corner / 3))) / 3;
    });
    if (!(missing > SWELL * width * weighted) || !weights.includes(0)) return weights;
  }
}

/** The children remeshed along their seams and refilled; undefined if they are not sound. */
function heal(children: Child[], settings: TopologySettings): Surface[] | undefined {
  const { edge } = settings;
  if (children.some(({ surface }) => findDefect(surface))) return undefined;
  const remeshed = children.map((child) => {
    const nearness = bump(child.surface, child.seam, SEAM_WIDTH * edge);
    const frozen = Uint8Array.from(nearness, (weight) => +(weight === 0));
    return { ...child, surface: remesh(child.surface, edge, { frozen }) };
  });
  const fill = (parts: Child[]): Surface[] | undefined =>
    refill(parts.map((part) => ({ ...part, weights: swelling(part, edge) })), settings);
  return fill(remeshed) ?? fill(children);
}

/**
 * Changes the topology at one contact of one or two `parents`, and wherever else they cross. A cut
 * that changes nothing is futile, unless it undoes a crossing.
 */
export function splice(
  parents: Body[],
  contact: Contact,
  bodies: Body[],
  settings: TopologySettings,
): Splice {
  const { edge, space } = settings, whole = combine(parents), total = sum(parents.map(volume));
  const tangle = crossingVertices(whole), background = backgroundOf(parents);
  const seeds = new Set([...seedsOf(parents, contact), ...tangle]);
  const isBuried = (face: number): boolean =>
    tangle.length > 0 && windingBefore(whole, whole, face) + background !== 0;
  const merges = contact.kind === "coalescence";
  const threshold = merges ? settings.coalescenceThreshold : settings.breakupThreshold;

  for (const factor of RADII) {
    const radius = factor * Math.max(edge, threshold),
      outcome = factor > RADII[0] ? "grown" : "direct";
    const open = cutAround(whole, seeds, radius, isBuried);
    const reach = threshold + 2 * (radius + edge);
    const stitches = sew({ ...open, side: merges ? 1 : -1, reach });
    if (!stitches) continue;
    const pieces = divide(open, stitches, total);
    const kept = pieces.filter(({ target }) => !isTooSmall(target, edge));
    const crumbs = pieces.map(({ target }) => target).filter((size) => isTooSmall(size, edge));
    const family = { parents, children: kept.map(({ surface }) => surface), crumbs };
    if (kept.length === 0 && isTooSmall(total, edge)) return { outcome, family };
    if (kept.length === 0 || kindOf(family) === "rebuilt") {
      if (parents.length === 1 && tangle.length === 0) return { outcome: "futile" };
      if (kept.length === 0) break;
    }
    const children = heal(kept, settings);
    if (!children || findDisturbed(parents, children, bodies, space).length > 0) continue;
    return { outcome, family: { parents, children, crumbs } };
  }
  return { outcome: "failed" };
}
