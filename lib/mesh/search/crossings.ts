import { combine } from "../components.ts";
import { FaceTree } from "./near_faces.ts";
import { starRadius } from "../roundness.ts";
import type { Surface } from "../surface.ts";
import { sharedCorners, TrianglePair } from "./triangle_pair.ts";

/** Two triangles that pass through each other. */
export type Crossing = [number, number];

/** Every pair of crossing faces, within or between surfaces, numbered as in `combine(surfaces)`, in order. */
export function findCrossings(surfaces: readonly Surface[]): Crossing[] {
  return surfaces.length === 0 ? [] : searchCrossings(new FaceTree(combine(surfaces)), true);
}

/**
 * The crossings at an angle of over 60°, of the faces that `mark` marks or of all. Fronts that meet and folds
 * that crumple have such crossings, and smooth parts of the surface cost next to nothing to clear.
 */
export function findSteepCrossings(surface: Surface, mark?: () => Uint8Array): Crossing[] {
  return starRadius(surface, 0) > 0 ? [] : searchCrossings(new FaceTree(surface, mark?.()), false);
}

/** Whether a face of a tree's surface crosses one of another surface. */
export function crossesOther(tree: FaceTree, other: Surface): boolean {
  const pair = new TrianglePair();
  let isCrossed = false;
  const visit = (f: number, g: number): void => {
    if (isCrossed) return;
    pair.first.load(tree.surface, f);
    pair.second.load(other, g);
    isCrossed = pair.crosses();
  };
  tree.searchAgainst(other, [0, 0, 0], { opposed: 0, reach: 0, anyTouching: true, visit });
  return isCrossed;
}

function searchCrossings(tree: FaceTree, anyTouching: boolean): Crossing[] {
  const crossings: Crossing[] = [];
  const pair = new TrianglePair();
  const visit = (f: number, g: number): void => {
    if (facesCross(pair, tree.surface, f, g)) crossings.push([f, g]);
  };
  tree.searchItself({ opposed: 0.5, reach: 0, anyTouching, neighbours: true, visit });
  return crossings.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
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
