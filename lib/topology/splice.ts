/**
 * The conservative reconstruction: cuts the contact out of the mesh, sews the rims, and puts the
 * volume back beside the seams. It uses no grid, so it works on gaps and sheets of any thinness.
 */
import { combine } from "../mesh/components.ts";
import { areaVectors, vertexNormals, volume } from "../mesh/measures.ts";
import { remesh } from "../mesh/remesh.ts";
import type { Body, Surface } from "../mesh/surface.ts";
import { findDefect } from "../mesh/validity.ts";
import { dot, norm, vectorAt } from "../mesh/vectors.ts";
import { cutAround } from "./cut.ts";
import type { Contact } from "./detection.ts";
import { type Family, isTooSmall, kindOf, sum, type TopologySettings } from "./fronts.ts";
import { divide, type Piece } from "./pieces.ts";
import { PointTree } from "./point_tree.ts";
import { bump, refill } from "./refill.ts";
import { sew } from "./sew.ts";
import { crossingVertices, findDisturbed } from "./surroundings.ts";
import { backgroundOf, windingBefore } from "./winding.ts";

/** How far the cut goes past its seeds, in edges or thresholds, try by try. */
const RADII = [0.5, 0.8, 1.2, 2, 3, 5];
/** In edges from a seam: what is remeshed, and the least that takes up the volume. */
const SEAM_WIDTH = 3;
/** The steepest that the surface is made to swell or sink in taking up the volume. */
const SWELL = 0.25;
/** The share of the volume that one cut may move, where a smaller cut would do. */
const MOST_MOVED = 0.25;

export type Splice =
  | { outcome: "direct" | "grown"; family: Family }
  | { outcome: "futile" | "failed" };

/** What a cut would give, before the seams are healed. */
interface Draft {
  family: Family;
  pieces: Piece[];
  changesTopology: boolean;
  /** The share of the volume that would have to be put back. */
  moved: number;
}

/** Vertices of the combined parents to cut round, from the most to the fewest. */
interface Seeds {
  /** Those of all flagged triangles. */
  zone: number[];
  /** Those that have only flagged triangles, and the spot. */
  core: number[];
  /** On each side of the narrowest gap, the nearest. */
  spot: number[];
}

function seedsOf(parents: Body[], { positions, triangles }: Surface, contact: Contact): Seeds {
  const offset = parents.length > 1 ? parents[0].triangles.length / 3 : 0;
  const flagged = new Set([
    ...contact.triangles[0],
    ...contact.triangles[1].map((f) => f + offset),
  ]);
  const zone = new Set([...flagged].flatMap((face) => vectorAt(triangles, face))),
    core = new Set(zone);
  triangles.forEach((vertex, corner) => flagged.has(Math.floor(corner / 3)) || core.delete(vertex));

  const tree = new PointTree(positions, zone), normals = vertexNormals({ positions, triangles });
  const near = tree.nearest(contact.place, Infinity).index;
  const isOpposed = (vertex: number): boolean =>
    dot(vectorAt(normals, vertex), vectorAt(normals, near)) < 0;
  const spot = [near, tree.nearest(contact.place, Infinity, isOpposed).index].filter((v) => v >= 0);
  return { zone: [...zone], core: [...core, ...spot], spot };
}

/** Weights round the seam, wide enough to take up the missing volume with a gentle swell. */
function swelling({ surface, seam, target }: Piece, edge: number): Float64Array {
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

/** The pieces remeshed along their seams and refilled; undefined if they are not sound. */
function heal(pieces: Piece[], settings: TopologySettings): Surface[] | undefined {
  const { edge } = settings;
  if (pieces.some(({ surface }) => findDefect(surface))) return undefined;
  const remeshed = pieces.map((piece) => {
    const nearness = bump(piece.surface, piece.seam, SEAM_WIDTH * edge);
    const frozen = Uint8Array.from(nearness, (weight) => +(weight === 0));
    return { ...piece, surface: remesh(piece.surface, edge, { frozen }) };
  });
  const fill = (parts: Piece[]): Surface[] | undefined =>
    refill(parts.map((part) => ({ ...part, weights: swelling(part, edge) })), settings);
  return fill(remeshed) ?? fill(pieces);
}

class Surgery {
  readonly whole: Surface;
  /** The vertices of crossing triangles, which every cut takes away too. */
  tangle: number[] = [];
  #wasInvalid = false;

  constructor(
    readonly parents: Body[],
    readonly contact: Contact,
    readonly bodies: Body[],
    readonly settings: TopologySettings,
  ) {
    this.whole = combine(parents);
  }

  /** Undefined if the rims cannot be sewn. */
  draft(seeds: number[], factor: number): Draft | undefined {
    const { parents, whole, tangle, settings } = this, { edge } = settings;
    const merges = this.contact.kind === "coalescence";
    const threshold = merges ? settings.coalescenceThreshold : settings.breakupThreshold;
    const radius = factor * Math.max(edge, threshold), reach = threshold + 2 * (radius + edge);
    const isBuried = (face: number): boolean =>
      tangle.length > 0 && windingBefore(whole, whole, face) + backgroundOf(parents) !== 0;
    const open = cutAround(whole, new Set([...seeds, ...tangle]), radius, isBuried);
    const stitches = sew({ ...open, side: merges ? 1 : -1, reach });
    if (!stitches) return undefined;

    const total = sum(parents.map(volume)), all = divide(open, stitches, total);
    const pieces = all.filter(({ target }) => !isTooSmall(target, edge));
    const crumbs = all.map(({ target }) => target).filter((size) => isTooSmall(size, edge));
    const family = { parents, children: pieces.map(({ surface }) => surface), crumbs };
    if (pieces.length === 0) {
      const isCrumb = isTooSmall(total, edge);
      return { family, pieces, changesTopology: isCrumb, moved: isCrumb ? 0 : Infinity };
    }
    const moved = Math.abs(1 - sum(all.map(({ surface }) => volume(surface))) / total);
    return { family, pieces, changesTopology: kindOf(family) !== "rebuilt", moved };
  }

  /** Cuts round the seeds, wider and wider, until the result is sound. */
  grow(seeds: number[], radii: number[], mostMoved: number): Splice | undefined {
    const { parents, bodies, settings } = this;
    for (const factor of radii) {
      const draft = this.draft(seeds, factor);
      if (draft && !(draft.moved < mostMoved)) return undefined;
      const isOfUse = draft?.changesTopology || this.tangle.length > 0;
      if (draft && !isOfUse && parents.length === 1) return undefined;
      const children = draft && isOfUse && heal(draft.pieces, settings);
      if (children && findDisturbed(parents, children, bodies, settings.space).length === 0) {
        const outcome = this.#wasInvalid ? "grown" : "direct";
        return { outcome, family: { ...draft.family, children } };
      }
      this.#wasInvalid = true;
    }
    return undefined;
  }
}

/**
 * Changes the topology at one contact of one or two `parents`, and wherever else they cross. It
 * cuts out the whole flagged zone or, if that does not serve, a smaller part. It is futile where
 * that would only trim a body, as at the thin rim of a sheet or the tip of a thread.
 */
export function splice(
  parents: Body[],
  contact: Contact,
  bodies: Body[],
  settings: TopologySettings,
): Splice {
  const surgery = new Surgery(parents, contact, bodies, settings);
  const { zone, core, spot } = seedsOf(parents, surgery.whole, contact), wider = RADII.slice(2);
  const onlyTrims = (seeds: number[], factor: number): boolean =>
    surgery.draft(seeds, factor)?.changesTopology === false;
  const isThinPart = parents.length === 1 && contact.gap > 0;
  if (isThinPart && onlyTrims(zone, RADII[0]) && onlyTrims(core, wider[0])) {
    return { outcome: "futile" };
  }
  surgery.tangle = crossingVertices(surgery.whole);
  return surgery.grow(zone, RADII, MOST_MOVED) ?? surgery.grow(core, wider, MOST_MOVED) ??
    surgery.grow(spot, wider, Infinity) ?? { outcome: "failed" };
}
