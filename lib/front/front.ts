/** A front, and the only ways to make one from another: each hands on what it carries. */
import { combine } from "../mesh/components.ts";
import { boxOf } from "../mesh/ends/faces.ts";
import { cutOpen, periodsAlong, wrapsOfAny } from "../mesh/ends/seams.ts";
import type { Remeshed } from "../mesh/remesh/remesh.ts";
import type { Body, Surface } from "../mesh/surface.ts";
import { remap } from "./remap.ts";
import { sharesBetween } from "./transfer.ts";

/**
 * By name, an amount on each triangle, such as a mass of surfactant. An amount moves and stretches
 * with its triangle, so the total is kept. Like `triangles`, the arrays are never written to.
 */
export type Values = Readonly<Record<string, Float64Array>>;

export interface Front extends Body {
  values: Values;
}

export function newFront(
  id: number,
  { positions, triangles, ends }: Surface,
  values: Values,
): Front {
  for (const [name, { length }] of Object.entries(values)) {
    if (3 * length === triangles.length) continue;
    throw new Error(`front ${id} has ${triangles.length / 3} triangles, but ${length} of ${name}`);
  }
  return { id, positions, triangles, ...ends && { ends }, values };
}

/** The same triangles, with their vertices at other places. */
export function displaced(front: Front, positions: Float64Array): Front {
  return { ...front, positions };
}

/** The front with another mesh of the same shape. */
export function retriangulated(front: Front, surface: Surface): Front {
  return surface === front ? front : newFront(front.id, surface, handOn([front], [surface])[0]);
}

/** The same, for the mesh that remeshing has made of it. */
export function remeshed(front: Front, result: Remeshed): Front {
  if (result.surface === front) return front;
  const values = Object.entries(front.values)
    .map(([name, amounts]) => [name, remap(front, amounts, result)]);
  return newFront(front.id, result.surface, Object.fromEntries(values));
}

/** The values of each of the surfaces that take the parents' place. One that a parent lacks is 0. */
export function handOn(parents: readonly Front[], heirs: readonly Surface[]): Values[] {
  const names = [...new Set(parents.flatMap(({ values }) => Object.keys(values)))];
  if (names.length === 0) return heirs.map(() => ({}));
  const [before, after] = sideBySide([parents, heirs]), shares = sharesBetween(before, after);
  const handed = names.map((name) => {
    const given = new Float64Array(before.triangles.length / 3);
    firstFaces(parents).forEach((first, n) => given.set(parents[n].values[name] ?? [], first));
    const taken = new Float64Array(after.triangles.length / 3);
    for (const { from, to, share } of shares) taken[to] += share * given[from];
    return taken;
  });
  return firstFaces(heirs).map((first, n) => {
    const end = first + heirs[n].triangles.length / 3;
    return Object.fromEntries(names.map((name, k) => [name, handed[k].slice(first, end)]));
  });
}

/** Each group as one surface. Along an axis that any of them wraps round, all are put in the box. */
function sideBySide(groups: (readonly Surface[])[]): Surface[] {
  const all = groups.flat(), box = boxOf(all), wraps = wrapsOfAny(all);
  if (!box || !wraps.includes(true)) return groups.map(combine);
  return groups.map((group) => cutOpen(combine(group), periodsAlong(box, wraps), box.min));
}

/** Adds the total of each value to `totals`, in place. */
export function addTotals(totals: Record<string, number>, values: Values): void {
  for (const [name, amounts] of Object.entries(values)) {
    totals[name] = amounts.reduce((total, amount) => total + amount, totals[name] ?? 0);
  }
}

/** The shape alone, as users are given it. */
export function bodyOf({ values: _values, ends: _ends, ...body }: Front): Body {
  return body;
}

/** Where each surface's triangles start when all are combined. */
function firstFaces(surfaces: readonly Surface[]): number[] {
  let end = 0;
  return surfaces.map(({ triangles }) => (end += triangles.length / 3) - triangles.length / 3);
}
