/** Moves the vertices of a surface onto the boundary of a region that is known point by point. */
import { flattenOnFaces, rebind } from "../../mesh/ends/faces.ts";
import { vertexNormals } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { add, normalizeAll, scale, type Vec3, vectorAt } from "../../std/vectors.ts";

export type Region = (point: Vec3) => boolean;

/** Enough for the last bit: a flat pool must be flat. */
const BISECTIONS = 52;
/** Shares of the reach, nearest first, so that the far side of a thin sheet is not taken. */
const SEARCHES = [1 / 8, 1];

/** The share of the way from a point that is inside to one that is not, at which the region ends. */
export function boundaryBetween(
  isInside: Region,
  inner: Vec3,
  way: Vec3,
  turns = BISECTIONS,
): number {
  let [low, high] = [0, 1];
  for (let turn = 0; turn < turns; turn++) {
    const middle = (low + high) / 2;
    if (isInside(add(inner, scale(way, middle)))) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** How far along a unit normal the region ends, if that is within `reach` either way; else 0. */
export function heightAt(
  isInside: Region,
  point: Vec3,
  normal: Vec3,
  reach: number,
  turns?: number,
): number {
  for (const distance of SEARCHES.map((share) => share * reach)) {
    const inner = add(point, scale(normal, -distance)), way = scale(normal, 2 * distance);
    if (!isInside(inner) || isInside(add(inner, way))) continue;
    return distance * (2 * boundaryBetween(isInside, inner, way, turns) - 1);
  }
  return 0;
}

/** A copy in which each vertex that has a region has moved along its normal to where that ends. */
export function fitted(
  surface: Surface,
  regionOf: (vertex: number) => Region | undefined,
  reach: number,
): Surface {
  const normals = vertexNormals(surface),
    result = { ...surface, positions: surface.positions.slice() };
  if (surface.ends) normalizeAll(flattenOnFaces(surface.ends, normals));
  for (let vertex = 0; 3 * vertex < normals.length; vertex++) {
    const point = vectorAt(surface.positions, vertex), normal = vectorAt(normals, vertex);
    const region = regionOf(vertex), height = region ? heightAt(region, point, normal, reach) : 0;
    result.positions.set(add(point, scale(normal, height)), 3 * vertex);
  }
  rebind(result);
  return result;
}
