/** One scene for each kind of event, at the resolution of a flow, for tests and benchmarks. */
import { vertexNormals } from "../../mesh/measures.ts";
import { remesh } from "../../mesh/remesh/remesh.ts";
import { ellipsoid, sphere } from "../../mesh/remesh/shapes.ts";
import type { Space, Surface } from "../../mesh/surface.ts";
import { dot, norm, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import { plainRules } from "../contact/criteria.ts";
import { PointTree } from "../../mesh/search/point_tree.ts";
import { bell, type Scene, warp } from "./random_scenes.ts";

/** The flow's cell is 1. */
export const EDGE = 0.8;

export function sceneOf(surfaces: Surface[], threshold: number, cell = 1): Scene {
  const space: Space = {
    min: [-100, -100, -100],
    max: [100, 100, 100],
    periodic: [false, false, false],
  };
  return {
    name: `threshold ${threshold}, cell ${cell}`,
    surfaces,
    settings: { ...plainRules(threshold), cell, edge: EDGE, space },
  };
}

/** Two drops on the x axis, the second 3/4 as large, with the gap starting at x = 0. */
export function twoDrops(radius: number, gap: number): Surface[] {
  const second = 0.75 * radius;
  return [sphere([-radius, 0, 0], radius, EDGE), sphere([gap + second, 0, 0], second, EDGE)];
}

/** A thread along x, pinched to `waist` at x = radius, which leaves a smaller drop beyond. */
export function pinchedThread(radius: number, waist: number): Surface[] {
  const depth = 1 - waist / (2 * radius * Math.sqrt(8 / 9));
  const thread = ellipsoid([0, 0, 0], [3 * radius, radius, radius], EDGE);
  const pinched = warp(thread, ([x, y, z]) => {
    const share = 1 - depth * bell((x - radius) / (1.5 * radius));
    return [x, y * share, z * share];
  });
  return [remesh(pinched, EDGE)];
}

/** A disc across z whose middle is a film of the given thickness. */
export function dimpledDisc(radius: number, film: number): Surface[] {
  const half = radius / 2, disc = ellipsoid([0, 0, 0], [radius, radius, half], EDGE);
  return [warp(disc, ([x, y, z]) => {
    const dimple = bell(norm([x, y, 0]) / radius), share = (1 - dimple) * (1 - dimple);
    return [x, y, z * (share + (1 - share) * film / (2 * half))];
  })];
}

/**
 * The farthest that the surface has moved along its normal, over the old vertices that are more
 * than `radius` from the event. Exactly 0 if they all kept their coordinates.
 */
export function displacement(before: Surface, after: Surface, event: Vec3, radius: number): number {
  const tree = new PointTree(after.positions), normals = vertexNormals(after);
  let farthest = 0;
  for (let vertex = 0; 3 * vertex < before.positions.length; vertex++) {
    const old = vectorAt(before.positions, vertex);
    if (norm(subtract(old, event)) <= radius) continue;
    const { index } = tree.nearest(old, Infinity);
    const moved = dot(subtract(old, vectorAt(after.positions, index)), vectorAt(normals, index));
    farthest = Math.max(farthest, Math.abs(moved));
  }
  return farthest;
}
