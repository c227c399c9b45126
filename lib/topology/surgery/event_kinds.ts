/** The name of what happened to a family. At a mirror it is what happened to the whole bodies. */
import { connectedFaces } from "../../mesh/components.ts";
import { next } from "../../mesh/connectivity.ts";
import { Closure } from "../../mesh/ends/closure.ts";
import { boxOf, facesIn, facesReached, facesWhere } from "../../mesh/ends/faces.ts";
import { boundaryOf, glued, wrapsOfAny } from "../../mesh/ends/seams.ts";
import { genus, volume } from "../../mesh/measures.ts";
import type { Box, Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { Groups } from "../../std/union_find.ts";
import { type Family, volumesAfter } from "./family.ts";

/** A smaller share of a face is round-off. */
const LEAST_SHARE = 1e-12;

/** The share of a face that a surface's own indicator covers: negative for a cavity. */
function shareOf(surface: Surface, face: number): number {
  return surface.ends ? new Closure(surface).share(face) - +surface.ends.isCavity : 0;
}

/** The separate contact lines that a surface has on some walls. */
function linesOn(surface: Surface, walls: number): number {
  if (!surface.ends) return 0;
  const { triangles } = glued(surface), { faces } = surface.ends, lines = new Groups(faces.length);
  const edges = boundaryOf(surface).filter((h) =>
    faces[triangles[h]] & faces[triangles[next(h)]] & walls
  );
  for (const h of edges) lines.join(triangles[h], triangles[next(h)]);
  return new Set(edges.map((h) => lines.find(triangles[h]))).size;
}

/** For one body that has gained or lost a contact line. */
function kindOnWalls(parent: Surface, child: Surface, box: Box): string | undefined {
  const walls = facesWhere(box, ({ kind }) => kind === "wall");
  const lines = linesOn(child, walls) - linesOn(parent, walls);
  if (lines === 0) return undefined;
  const reached = facesIn(walls & (facesReached(parent) | facesReached(child)));
  // A cavity's share is that of the disperse phase, less a whole number.
  const gained = reached.map((face) => shareOf(child, face) - shareOf(parent, face));
  if (sum(gained) > 0) return "wetting";
  return lines > 0 ? "rupture" : "dewetting";
}

/** V − E + F of the whole surface, over the number of its parts that mirrors make. */
function characteristic(surface: Surface): number {
  if (!surface.ends) return 2 - 2 * genus(surface);
  const { positions, triangles } = glued(surface), { box, faces } = surface.ends;
  const mirrors = facesWhere(box, ({ kind }) => kind === "mirror");
  const weight = (bonds: number): number => 1 / (1 << facesIn(bonds & mirrors).length);
  let total = -triangles.length / 6;
  for (let v = 0; 3 * v < positions.length; v++) total += faces[v] ? weight(faces[v]) : 1;
  for (const h of boundaryOf(surface)) {
    total += 1 / 2 - weight(faces[triangles[h]] & faces[triangles[next(h)]]);
  }
  return total;
}

/** For each surface, how many separate images of it there are across the faces that any of them joins. */
function imageCounts(surfaces: Surface[], box?: Box): number[] {
  if (!box) return surfaces.map(() => 1);
  const reached = surfaces.reduce((mask, surface) => mask | facesReached(surface), 0);
  const mirrors = facesIn(reached & facesWhere(box, ({ kind }) => kind === "mirror"));
  // The two sheets of a layer wrap round the axis across it, though it is not joined to its image there.
  const hasSheets = surfaces.some((surface) =>
    surface.ends?.twins && connectedFaces(glued(surface)).length > 1
  );
  const wrapped = hasSheets ? [] : wrapsOfAny(surfaces);
  return surfaces.map((surface) => {
    const apart = mirrors.filter((face) => Math.abs(shareOf(surface, face)) < LEAST_SHARE);
    return 1 <<
      apart.length + wrapped.filter((wraps, axis) => wraps && !surface.ends?.wraps[axis]).length;
  });
}

/** `rebuilt` if the topology is the same. */
export function kindOf(family: Family): string {
  const { parents, children, fragments } = family;
  if (children.length === 0) return "removed";
  const all = [...parents, ...children, ...fragments.map(({ surface }) => surface)],
    box = boxOf(all);
  const isOneBody = parents.length === 1 && children.length === 1;
  const onWalls = box && isOneBody && kindOnWalls(parents[0], children[0], box);
  if (onWalls) return onWalls;

  const counts = imageCounts(all, box);
  const withImages = (volumes: number[], first: number): number[] =>
    volumes.flatMap((size, n) => new Array(counts[first + n]).fill(size));
  const before = withImages(parents.map(volume), 0),
    after = withImages(volumesAfter(family), parents.length);
  const drops = (volumes: number[]): number => volumes.filter((size) => size > 0).length;
  if (drops(before) > 1) return "coalescence";
  if (drops(after) > 1) return "breakup";
  if (after.length > before.length) return drops(before) > 0 ? "entrapment" : "breakup";
  if (after.length < before.length) return drops(before) > 0 ? "burst" : "coalescence";
  const lost = sum(parents.map(characteristic)) - sum(children.map(characteristic));
  return lost > 0 ? "hole" : lost < 0 ? "snap" : "rebuilt";
}
