// Keeps the pairs of faces that pass through each other.
import type { Faces } from "../mesh/triangle";
import { addFinding } from "./findings";
import { crosses, first, onFirst, second, sharedCorners } from "./triangle_pair";

/** The side that faces a corner, given as a bit. */
// @inline
function sideFacing(cornerBit: i32): i32 {
  return ((cornerBit >> 1) + 1) % 3;
}

/** Faces with a common edge never cross; with a common corner, only by the sides that face it. */
export function meetCrossing(own: Faces, f: i32, other: Faces, g: i32): void {
  const shared = own == other ? sharedCorners(own.triangles, f, g) : 0;
  if (popcnt(shared) > 1) return;
  first.load(own, f);
  second.load(other, g);
  const isCrossed = shared == 0 ? crosses() : (
    second.isPierced(first, sideFacing(shared), onFirst) ||
    first.isPierced(second, sideFacing(sharedCorners(own.triangles, g, f)), onFirst)
  );
  if (isCrossed) addFinding(0, f, g, 0);
}
