/** The vertices that a splice cuts round, for a contact on the combined surface of its bodies. */
import { next, vertexStars } from "../mesh/connectivity.ts";
import { vertexNormals } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { dot, norm, subtract, vectorAt } from "../mesh/vectors.ts";
import type { Contact } from "./detection.ts";
import type { TopologySettings } from "./fronts.ts";
import { PointTree } from "./point_tree.ts";

/** From the most to the fewest. */
export interface Seeds {
  /** Those of all flagged triangles. */
  zone: number[];
  /** Those that have only flagged triangles, and the spot. */
  core: number[];
  /** On each side of the narrowest gap, the nearest. */
  spot: number[];
}

/** In thresholds: a rupture always runs on this far, so that what it leaves is not flagged next. */
const LEAST_RUN = 1.25;
/** It runs on up to the cell, but no further than this. Disperse sheets feed satellites. */
const MOST_RUN = { breakup: 2, coalescence: 5 };
/** The cosine between the normals on the two sides of a sheet is below this. */
const OPPOSED = -0.5;

export function thresholdOf({ kind }: Contact, settings: TopologySettings): number {
  return kind === "coalescence" ? settings.coalescenceThreshold : settings.breakupThreshold;
}

/** 1 if the normals point into the gap, −1 if they point away from it. */
export function sideOf({ kind }: Contact): number {
  return kind === "coalescence" ? 1 : -1;
}

/** `offset` is the index in the surface of the second body's first triangle. */
export function seedsOf(surface: Surface, contact: Contact, offset: number): Seeds {
  const { positions, triangles } = surface, [first, second] = contact.triangles;
  const flagged = new Set([...first, ...second.map((face) => face + offset)]);
  const zone = new Set([...flagged].flatMap((face) => vectorAt(triangles, face)));
  const core = new Set(zone);
  triangles.forEach((vertex, corner) => flagged.has(Math.floor(corner / 3)) || core.delete(vertex));

  const tree = new PointTree(positions, zone), normals = vertexNormals(surface);
  const near = tree.nearest(contact.place, Infinity).index;
  const isOpposed = (vertex: number): boolean =>
    dot(vectorAt(normals, vertex), vectorAt(normals, near)) < 0;
  const spot = [near, tree.nearest(contact.place, Infinity, isOpposed).index].filter((v) => v >= 0);
  return { zone: [...zone], core: [...core, ...spot], spot };
}

/**
 * The zone, and all the thin sheet that hangs together with it. The flow cannot open a hole in a
 * sheet thinner than its cells, which would otherwise be pierced again and again into lace.
 */
export function sheetAround(
  surface: Surface,
  zone: number[],
  contact: Contact,
  settings: TopologySettings,
): number[] {
  const { positions, triangles } = surface, threshold = thresholdOf(contact, settings);
  const thin = Math.max(
    LEAST_RUN * threshold,
    Math.min(settings.cell, MOST_RUN[contact.kind] * threshold),
  );
  const tree = new PointTree(positions), normals = vertexNormals(surface);
  const isThin = (vertex: number): boolean => {
    const place = vectorAt(positions, vertex), normal = vectorAt(normals, vertex);
    const isAcross = (other: number): boolean => {
      if (dot(normal, vectorAt(normals, other)) > OPPOSED) return false;
      const across = subtract(normal, vectorAt(normals, other));
      const gap = sideOf(contact) * dot(subtract(vectorAt(positions, other), place), across);
      return gap > 0 && gap < thin * norm(across);
    };
    return tree.nearest(place, norm([thin, settings.edge, 0]), isAcross).index >= 0;
  };
  const { start, halfEdges } = vertexStars(surface), sheet = [...zone], seen = new Set(zone);
  for (const vertex of sheet) {
    for (const h of halfEdges.subarray(start[vertex], start[vertex + 1])) {
      const other = triangles[next(h)];
      if (!seen.has(other) && isThin(other)) sheet.push(other);
      seen.add(other);
    }
  }
  return sheet;
}
