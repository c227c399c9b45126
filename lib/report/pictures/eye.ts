/** Bodies as an eye sees them: x to the right, y up and z towards the eye. */
import { max, min } from "d3-array";
import { bounds } from "../../mesh/measures.ts";
import type { Body } from "../../mesh/surface.ts";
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

/** Bodies in the eye's coordinates, with the middle and the size of their picture. */
export interface View {
  bodies: Body[];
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

export function look(bodies: Body[], directions: Vec3[]): View {
  const turned = bodies.map((body) => ({ ...body, positions: turn(body.positions, directions) }));
  const boxes = turned.map((body) => bounds(body));
  const low = [0, 1].map((k) => min(boxes, (box) => box.min[k]) ?? 0);
  const high = [0, 1].map((k) => max(boxes, (box) => box.max[k]) ?? 0);
  return {
    bodies: turned,
    middle: low.map((value, k) => (value + high[k]) / 2),
    size: low.map((value, k) => high[k] - value),
  };
}

/** The two axes that lie in the picture: the one to the right, and the one that is up. */
export function axesAcross(normal: Axis): number[] {
  return [0, 1, 2].filter((axis) => "xyz"[axis] !== normal);
}
