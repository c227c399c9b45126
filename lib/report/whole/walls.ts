/** The plates that stand for wetted walls in a picture. */
import { max } from "d3-array";
import { axisOf, inwardOf } from "../../mesh/ends/faces.ts";
import type { Surface } from "../../mesh/surface.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { boundsOfAll, type Box, facesMet, isWall, middleOf, placeOfFace } from "../box.ts";
import type { Frame } from "../content.ts";

/** A plate is this many times as wide as the fronts. */
const WIDENING = 1.2;

/** The walls and inflows that a front ends on, in any of the frames. */
export function wettedWalls(frames: Frame[], box?: Box): number[] {
  if (!box) return [];
  const met = frames.flatMap(({ bodies }) => bodies.flatMap((body) => facesMet(body, box)));
  return [...new Set(met)].filter((face) => isWall(box, face)).sort();
}

/** The part of a face that lies between two corners. */
function plateOn(box: Box, face: number, corners: number[][]): Surface {
  const axis = axisOf(face);
  const positions = [[0, 0], [1, 0], [1, 1], [0, 1]].flatMap((ends) =>
    [0, 1, 2].map((k) => k === axis ? placeOfFace(box, face) : corners[ends[(k - axis + 2) % 3]][k])
  );
  return { positions: Float64Array.from(positions), triangles: Int32Array.of(0, 1, 2, 0, 2, 3) };
}

/**
 * For each frame, a plate of one size on each wetted wall, round its fronts. Of two walls that face
 * each other, only the one farther from the eye has a plate.
 */
export function platesOf(frames: Frame[], towardsEye: Vec3, box?: Box): Surface[][] {
  const walls = wettedWalls(frames, box).filter((face, _, all) =>
    inwardOf(face) * towardsEye[axisOf(face)] > 0 || !all.includes(face ^ 1)
  );
  if (!box || walls.length === 0) return frames.map(() => []);
  const all = frames.map(({ bodies }) => boundsOfAll(bodies));
  const widest = [0, 1, 2].map((k) => max(all, (one) => one.max[k] - one.min[k])!);
  const halves = widest.map((width) => Math.max(WIDENING * width, Math.max(...widest) / 4) / 2);
  return all.map((own, i) => {
    if (frames[i].bodies.length === 0) return [];
    const middle = middleOf(own);
    const corners = [
      middle.map((at, k) => Math.max(at - halves[k], Math.min(box.min[k], own.min[k]))),
      middle.map((at, k) => Math.min(at + halves[k], Math.max(box.max[k], own.max[k]))),
    ];
    return walls.map((face) => plateOn(box, face, corners));
  });
}
