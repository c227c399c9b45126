/** Which shells of a mesh are bodies and which are cavities, whatever way the file wound them. */
import { combine, components } from "../../mesh/components.ts";
import { findCrossings } from "../../mesh/search/crossings.ts";
import { type Bounds, bounds, volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { windingAlong } from "../../mesh/search/winding.ts";
import { type Vec3, vectorAt } from "../../std/vectors.ts";
import { InputError } from "../../std/errors.ts";
import { checkLimit, LIMITS } from "./polygons.ts";

/** A direction in which no edge of a drawn shape is likely to lie. */
const SKEW: Vec3 = [Math.SQRT2, Math.E, Math.PI];

interface Shell {
  surface: Surface;
  box: Bounds;
  volume: number;
  isCavity: boolean;
}

/** A shell wholly inside a body is a cavity, and one inside a cavity is a body again. */
export function orientShells(closed: Surface): Surface {
  const pieces = components(closed);
  checkLimit(pieces.length, LIMITS.shells, "shells");
  const shells = pieces.map(measure);
  const largestFirst = shells.toSorted((a, b) => Math.abs(b.volume) - Math.abs(a.volume));
  let crossed: Set<number>[] | undefined;
  largestFirst.forEach((shell, rank) => {
    const around = largestFirst.slice(0, rank).findLast((outer, outerRank) =>
      seemsToEnclose(outer, shell) &&
      !(crossed ??= crossedShells(largestFirst))[outerRank].has(rank)
    );
    shell.isCavity = around !== undefined && !around.isCavity;
  });
  return combine(
    shells.map(({ surface, volume, isCavity }) =>
      volume < 0 === isCavity ? surface : { ...surface, triangles: turnOver(surface.triangles) }
    ),
  );
}

function measure(surface: Surface): Shell {
  const shell = { surface, box: bounds(surface), volume: volume(surface), isCavity: false };
  if (shell.volume !== 0) return shell;
  throw new InputError(`the shell at (${vectorAt(surface.positions, 0).join(", ")}) has no volume`);
}

function turnOver(triangles: Int32Array): Int32Array {
  return triangles.map((_, h) => triangles[h + [0, 1, -1][h % 3]]);
}

/** For each shell, the later ones that it passes through. */
function crossedShells(shells: Shell[]): Set<number>[] {
  const owners = shells.flatMap(({ surface }, i) => Array(surface.triangles.length / 3).fill(i));
  const crossed = shells.map(() => new Set<number>());
  for (const [first, second] of findCrossings(shells.map(({ surface }) => surface))) {
    crossed[owners[first]].add(owners[second]);
  }
  return crossed;
}

/** Right unless the two cross. */
function seemsToEnclose(outer: Shell, inner: Shell): boolean {
  for (let k = 0; k < 3; k++) {
    if (inner.box.min[k] <= outer.box.min[k] || inner.box.max[k] >= outer.box.max[k]) return false;
  }
  return windingAlong(outer.surface, vectorAt(inner.surface.positions, 0), SKEW) !== 0;
}
