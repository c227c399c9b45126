import { BoxTree } from "./box_tree.ts";
import { combine } from "./components.ts";
import { findNearFaces } from "./near_faces.ts";
import type { Surface } from "./surface.ts";
import { sharedCorners, TrianglePair } from "./triangle_pair.ts";

/** Two triangles that pass through each other. */
export type Crossing = [number, number];

/** Every pair of crossing faces, within or between surfaces, numbered as in `combine(surfaces)`. */
export function findCrossings(surfaces: readonly Surface[]): Crossing[] {
  return surfaces.length === 0 ? [] : searchCrossings(combine(surfaces), true);
}

/** The crossings of faces with opposed normals, as when sheets meet. Far cheaper to find than all. */
export function findOpposedCrossings(surface: Surface): Crossing[] {
  return searchCrossings(surface, false);
}

function searchCrossings(surface: Surface, anyTouching: boolean): Crossing[] {
  const crossings: Crossing[] = [];
  const pair = new TrianglePair();
  const visit = (f: number, g: number): void => {
    if (facesCross(pair, surface, f, g)) crossings.push(f < g ? [f, g] : [g, f]);
  };
  findNearFaces({ opposed: 0, reach: 0, anyTouching, visit }, new BoxTree(surface));
  return crossings;
}

/** Faces with a common edge never cross; with a common corner, only by the sides that face it. */
function facesCross(pair: TrianglePair, surface: Surface, f: number, g: number): boolean {
  const shared = sharedCorners(surface.triangles, f, g);
  if ((shared & (shared - 1)) !== 0) return false;
  const first = pair.first.load(surface, f), second = pair.second.load(surface, g);
  if (shared === 0) return pair.crosses();
  const sideFacing = (cornerBit: number): number => ((cornerBit >> 1) + 1) % 3;
  return second.isPierced(first, sideFacing(shared), pair.onFirst) ||
    first.isPierced(second, sideFacing(sharedCorners(surface.triangles, g, f)), pair.onFirst);
}
