/** What a reconstruction makes of some bodies. */
import type { Front } from "../../front/front.ts";
import { genus, volume } from "../../mesh/measures.ts";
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

/** Under about one and a half edges across, triangles cannot give a body a shape. */
export function isTooSmall(size: number, edge: number): boolean {
  return Math.abs(size) < 2 * edge * edge * edge;
}

/** What happened to a family; `rebuilt` if its topology is the same. */
export function kindOf(family: Family): string {
  const { parents, children } = family;
  if (children.length === 0) return "removed";
  const before = parents.map(volume),
    after = volumesAfter(family);
  const drops = (volumes: number[]): number => volumes.filter((size) => size > 0).length;
  if (drops(before) > 1) return "coalescence";
  if (drops(after) > 1) return "breakup";
  if (after.length > before.length) return drops(before) > 0 ? "entrapment" : "breakup";
  if (after.length < before.length) return drops(before) > 0 ? "burst" : "coalescence";
  const handles = sum(children.map(genus)) - sum(parents.map(genus));
  return handles > 0 ? "hole" : handles < 0 ? "snap" : "rebuilt";
}

/** Of all children, fragments last. */
export function volumesAfter({ children, fragments }: Family): number[] {
  return [...children.map(volume), ...fragments.map(({ size }) => size)];
}
