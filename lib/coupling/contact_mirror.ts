/** What a wall's mirror does to the force of a front that lies within two cells of it. */
import { elementary } from "../kernels/elementary.ts";

/** Peskin's weight at a distance in cells. */
function weight(distance: number): number {
  return Math.abs(distance) < 2 ? (1 + elementary.cos(Math.PI * distance / 2)) / 4 : 0;
}

/**
 * The share of a front's normal force, at a gap in cells, that its mirror image cancels. That is the
 * indicator of the front and its image in the cell beside the wall, whose pressure bears that share.
 */
export function mirroredShare(gap: number, isSharpened: boolean): number {
  if (gap >= 3) return 0;
  const indicatorIn = (cell: number): number => {
    let indicator = 0;
    for (let face = -1; face <= cell; face++) indicator += weight(face - gap);
    if (isSharpened) indicator -= (weight(cell + 1 - gap) - weight(cell - gap)) / 4;
    return Math.max(0, Math.min(1, indicator));
  };
  return indicatorIn(0) + indicatorIn(-1);
}
