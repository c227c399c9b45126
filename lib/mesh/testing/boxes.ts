/** Boxes, and surfaces that end on them, for tests. */
import { clip } from "../ends/clip.ts";
import { piecesOf } from "../ends/pieces.ts";

/** `kinds` has one for both faces of each axis. */
export function boxOfKinds(min, max, kinds = ["mirror", "mirror", "mirror"]) {
  const sides = kinds.flatMap((kind) =>
    [0, 1].map(() => typeof kind === "string" ? { kind } : kind)
  );
  return { min, max, sides, periodic: kinds.map((kind) => kind === "periodic") };
}

/** The part of a closed surface that is in a box. */
export function partIn(surface, box) {
  const mesh = [0, 1, 2].filter((axis) => !box.periodic[axis]).reduce((part, axis) => {
    const above = clip(part, { axis, place: box.min[axis], inward: 1 });
    return clip(above, { axis, place: box.max[axis], inward: -1 });
  }, surface);
  return piecesOf(mesh, box, []).map(({ surface }) => surface);
}
