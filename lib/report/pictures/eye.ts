/** Bodies as an eye sees them: x to the right, y up and z towards the eye. */
import { max, min } from "d3-array";
import { bounds } from "../../mesh/measures.ts";
import type { Body, Surface } from "../../mesh/surface.ts";
import type { Vec3 } from "../../std/vectors.ts";
import type { Axis } from "../content.ts";

/** For each line of sight, the directions right, up and towards the eye. */
export const FACING: Record<Axis, Vec3[]> = {
  x: [[0, 1, 0], [0, 0, 1], [1, 0, 0]],
  y: [[1, 0, 0], [0, 0, 1], [0, -1, 0]],
  z: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
};
/** From there, 20 degrees to the right and 25 up: enough to see into a ring or across a disc. */
const TILT: Vec3[] = [[0.9397, 0, -0.342], [-0.1445, 0.9063, -0.3971], [0.31, 0.4226, 0.8517]];
/** Views share a window that is up to this many times as large as the largest of them. */
const MOST_SWEEP = 2;

/** Bodies in the eye's coordinates, with the middle and the size of their picture. */
export interface View {
  bodies: Body[];
  /** Those of wetted walls, which are drawn behind the bodies. */
  plates: Surface[];
  middle: number[];
  size: number[];
}

export function oblique(normal: Axis): Vec3[] {
  return TILT.map((row) =>
    [0, 1, 2].map((k) => row.reduce((sum, part, i) => sum + part * FACING[normal][i][k], 0)) as Vec3
  );
}

export function turn(positions: Float64Array, directions: Vec3[]): Float64Array {
  return positions.map((_, i) => {
    const [x, y, z] = directions[i % 3], first = i - i % 3;
    return x * positions[first] + y * positions[first + 1] + z * positions[first + 2];
  });
}

export function look(bodies: Body[], directions: Vec3[], plates: Surface[] = []): View {
  const turnAll = <One extends Surface>(all: One[]): One[] =>
    all.map((one) => ({ ...one, positions: turn(one.positions, directions) }));
  const turned = { bodies: turnAll(bodies), plates: turnAll(plates) };
  const boxes = [...turned.bodies, ...turned.plates].map((one) => bounds(one));
  const low = [0, 1].map((k) => min(boxes, (box) => box.min[k]) ?? 0);
  const high = [0, 1].map((k) => max(boxes, (box) => box.max[k]) ?? 0);
  return {
    ...turned,
    middle: low.map((value, k) => (value + high[k]) / 2),
    size: low.map((value, k) => high[k] - value),
  };
}

/** The middle and the size of the picture that holds all the views. */
export function sweptBy(views: View[]): Pick<View, "middle" | "size"> {
  const shown = views.filter(({ bodies }) => bodies.length > 0);
  const low = [0, 1].map((k) => min(shown, ({ middle, size }) => middle[k] - size[k] / 2) ?? 0);
  const high = [0, 1].map((k) => max(shown, ({ middle, size }) => middle[k] + size[k] / 2) ?? 0);
  return { middle: low.map((at, k) => (at + high[k]) / 2), size: low.map((at, k) => high[k] - at) };
}

/** Walls and pools should not jump about: the views share a window, where that costs little room. */
export function heldStill(views: View[]): View[] {
  const swept = sweptBy(views), widest = [0, 1].map((k) => max(views, ({ size }) => size[k])!);
  const holds = (k: number): boolean => swept.size[k] <= MOST_SWEEP * Math.max(...widest);
  return views.map((view) => ({
    ...view,
    middle: view.middle.map((own, k) => holds(k) ? swept.middle[k] : own),
    size: view.size.map((own, k) => holds(k) ? swept.size[k] : own),
  }));
}

/** The two axes that lie in the picture: the one to the right, and the one that is up. */
export function axesAcross(normal: Axis): number[] {
  return [0, 1, 2].filter((axis) => "xyz"[axis] !== normal);
}
