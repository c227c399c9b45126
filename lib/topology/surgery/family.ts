/** What a reconstruction makes of some bodies. */
import type { Front } from "../../front/front.ts";
import { boxOf, mirroredCopies, nearestZero } from "../../mesh/ends/faces.ts";
import { volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";

/** Bodies, and what replaces them. */
export interface Family {
  parents: Front[];
  children: Surface[];
  /** Further children, which are too small to keep. */
  fragments: Fragment[];
}

export interface Fragment {
  surface: Surface;
  /** The volume that is due to it. */
  size: number;
}

/** Under about one and a half edges across, with its mirror images, a body can have no shape. */
export function isTooSmall(size: number, edge: number, surface?: Surface): boolean {
  const whole = surface?.ends
    ? nearestZero(size, surface.ends.box) * mirroredCopies(surface)
    : size;
  return Math.abs(whole) < 2 * edge * edge * edge;
}

/** How much more volume the parents have than these, which are their children's. */
export function volumeMissing(
  { parents, children }: Omit<Family, "fragments">,
  volumes: number[],
): number {
  return nearestZero(sum(parents.map(volume)) - sum(volumes), boxOf([...parents, ...children]));
}

/** Of all children, fragments last. */
export function volumesAfter({ children, fragments }: Family): number[] {
  return [...children.map(volume), ...fragments.map(({ size }) => size)];
}
