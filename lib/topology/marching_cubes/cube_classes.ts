/** Lorensen and Cline's 15 classes of cube, told apart by how the inside corners adjoin. */

export const CLASS_COUNT = 15;

/** The classes in which the corners' signs do not settle the topology. */
export const AMBIGUOUS_CLASSES: readonly number[] = [3, 4, 6, 7, 10, 12, 13];

const STEPS = [1, 2, 4];

/** Whether the three steps of a path along cube edges turn as x, y and z do. */
function isRightHanded(path: number[]): boolean {
  const steps = [0, 1, 2].map((i) => path[i + 1] - path[i]);
  const cyclic = Math.abs(steps[1]) === 2 * Math.abs(steps[0]) % 7;
  return cyclic === steps[0] * steps[1] * steps[2] > 0;
}

/** The class of a cube whose corner x + 2y + 4z is inside where that bit of `pattern` is set. */
export function classOf(pattern: number): number {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].filter((corner) => pattern >> corner & 1);
  if (corners.length > 4) return classOf(255 - pattern);
  if (corners.length < 2) return corners.length;

  const neighbours = (corner: number): number[] =>
    corners.filter((other) => STEPS.includes(corner ^ other));
  const degrees = corners.map((corner) => neighbours(corner).length);
  const edges = degrees.reduce((sum, degree) => sum + degree) / 2;
  if (corners.length === 2) return edges === 1 ? 2 : corners[0] + corners[1] === 7 ? 4 : 3;
  if (corners.length === 3) return 7 - edges;
  if (edges === 0) return 13;
  if (edges === 2) return degrees.includes(0) ? 12 : 10;
  if (edges === 4) return 8;
  if (degrees.includes(3)) return 9;

  const [first, last] = corners.filter((_, i) => degrees[i] === 1);
  return isRightHanded([first, neighbours(first)[0], neighbours(last)[0], last]) ? 14 : 11;
}
