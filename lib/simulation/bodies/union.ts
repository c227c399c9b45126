/** The first fronts. Each solid paints its phase over those before it, so bodies that overlap unite. */
import type { Case } from "../../case/case.ts";
import { Closure } from "../../mesh/ends/closure.ts";
import { facesIn, facesWhere, volumeOfBox } from "../../mesh/ends/faces.ts";
import { withSides } from "../../mesh/ends/pieces.ts";
import type { Bounds } from "../../mesh/measures.ts";
import { findCrossings } from "../../mesh/search/crossings.ts";
import type { Box, Surface } from "../../mesh/surface.ts";
import { InputError, locating } from "../../std/errors.ts";
import { Groups } from "../../std/union_find.ts";
import { add, scale, type Vec3, vectorAt } from "../../std/vectors.ts";
import { findNearBodies, findNearBoxes } from "../../topology/detect/broad_phase.ts";
import { regionSurfaces } from "../../topology/regions.ts";
import { edgeLength, frontBox } from "../domain.ts";
import type { Solid } from "./solid.ts";

/** Surfaces, and for each the index of the solid that it comes from, or of the first of them. */
export interface Meshed {
  surfaces: Surface[];
  sources: number[];
}

export interface FirstFronts extends Meshed {
  /** The solids as they were before any united, if some did. */
  separate?: Meshed;
  /** Whether the disperse phase fills a box that has no front. */
  isFull: boolean;
}

function phaseOf(solids: Solid[], point: Vec3, otherwise: boolean): boolean {
  return solids.reduce((phase, solid) => solid.phaseAt(point) ?? phase, otherwise);
}

/** Along a periodic axis, solids that overlap may lie a period apart. */
function boundsOf(solids: Solid[]): Bounds {
  const corner = (end: "min" | "max"): Vec3 =>
    [0, 1, 2].map((axis) => Math[end](...solids.map(({ bounds }) => bounds[end][axis]))) as Vec3;
  return { min: corner("min"), max: corner("max") };
}

function meshTogether(solids: Solid[], box: Box, edge: number): Surface[] {
  const [first] = solids;
  return locating(() => first.key, () => {
    if (solids.length > 1 || !first.closed) {
      return regionSurfaces(
        (point) => phaseOf(solids, point, first.isCavity),
        boundsOf(solids),
        box,
        edge,
      );
    }
    const drops = first.closed();
    return first.isCavity
      ? drops.map((drop) => ({ ...drop, triangles: drop.triangles.toReversed() }))
      : drops;
  });
}

function flatten(meshes: Surface[][], sources: number[], box: Box): Meshed {
  return {
    surfaces: withSides(meshes.flat(), volumeOfBox(box) / 2),
    sources: meshes.flatMap((surfaces, n) => surfaces.map(() => sources[n])),
  };
}

function joinCrossing(groups: Groups, { surfaces, sources }: Meshed, box: Box): void {
  for (const { first, second, shift } of findNearBodies(surfaces, 0, box)) {
    if (groups.find(sources[first]) === groups.find(sources[second])) continue;
    const { positions, triangles } = surfaces[second], own = surfaces[first].triangles.length / 3;
    const image = { positions: positions.map((place, at) => place + shift[at % 3]), triangles };
    const cross = findCrossings([surfaces[first], image]).some(([f, g]) => f < own && g >= own);
    if (cross) groups.join(sources[first], sources[second]);
  }
}

/** A solid that lies on an inflow's face must be fitted to its nozzle. */
function joinOnInflows(groups: Groups, solids: Solid[], meshes: Surface[][], box: Box): void {
  for (const face of facesIn(facesWhere(box, ({ kind }) => kind === "inflow"))) {
    const key = `boundary.${"xyz"[face >> 1]}[${face & 1}]`;
    const nozzle = solids.findIndex((solid) => solid.key.startsWith(key));
    solids.forEach((solid, index) => {
      const behind = meshes[index].reduce(
        (total, one) => total + (one.ends ? new Closure(one).share(face) : 0),
        0,
      );
      const isWhole = Math.abs(behind - Math.round(behind)) < 1e-9;
      const centre = scale(add(box.min, box.max), 0.5).with(
        face >> 1,
        (face & 1 ? box.max : box.min)[face >> 1],
      );
      if (isWhole && solid.phaseAt(centre as Vec3) === undefined) return;
      if (nozzle >= 0) return void groups.join(index, nozzle);
      if (solid.isCavity) return;
      throw new InputError(
        `${solid.key}: it lies on the inflow ${key}, which lets in only the continuous phase. ` +
          "Give that face a disperse formula, negative where the body covers it",
      );
    });
  }
}

function describeNesting(solid: Solid, host: Solid | undefined, isLater: boolean): string {
  if (!host) {
    return `${solid.key}: with phase = "continuous" it is a cavity, but it lies in no body`;
  }
  if (isLater) {
    return `${solid.key}: it lies inside ${host.key}, which is listed after it and would hide it`;
  }
  const advice = solid.isCavity ? "" : `; for a cavity, give it phase = "continuous"`;
  return `${solid.key}: it lies inside ${host.key}, which has the same phase${advice}`;
}

/** Each front must part the two phases, once all other solids are in place. */
function checkNesting(solids: Solid[], members: number[][], meshes: Surface[][], box: Box): void {
  const near = solids.map(() => new Set<number>());
  for (const { first, second } of findNearBoxes(solids.map(({ bounds }) => bounds), 0, box)) {
    near[first].add(second);
    near[second].add(first);
  }
  members.forEach((group, n) => {
    const others = [...new Set(group.flatMap((index) => [...near[index]]))]
      .filter((other) => !group.includes(other)).sort((a, b) => a - b);
    const solid = solids[group[0]];
    for (const { positions } of meshes[n]) {
      const host = others.findLast((other) =>
        solids[other].phaseAt(vectorAt(positions, 0)) !== undefined
      ) ?? -1;
      const isLater = host > group.at(-1)!, isInDisperse = host >= 0 && !solids[host].isCavity;
      if (isLater || isInDisperse !== solid.isCavity) {
        throw new InputError(describeNesting(solid, solids[host], isLater));
      }
    }
  });
}

function checkSeen(setup: Case, solid: Solid, index: number, fillsBox: boolean): void {
  const shape = setup.body[index]?.shape;
  if (shape === "mesh") {
    const cause = fillsBox ? "holds the whole box" : "lies outside the box";
    throw new InputError(`${solid.key}: the mesh ${cause}. Set its scale and center.`);
  }
  if (fillsBox && index === 0) return;
  if (fillsBox) {
    throw new InputError(`${solid.key}: it fills the whole box, so it must be the first body`);
  }
  throw new InputError(
    shape === "implicit"
      ? `${solid.key}.formula: it is negative nowhere that the cells can see`
      : `${solid.key}: too little of it is in the box for the cells to see`,
  );
}

/** A union is one body, and can have only one drive. */
function checkDrives({ body }: Case, group: number[]): void {
  const driveOf = (index: number): string | undefined => JSON.stringify(body[index]?.drive);
  const other = group.find((index) => index < body.length && driveOf(index) !== driveOf(group[0]));
  if (other === undefined) return;
  throw new InputError(
    `body[${other}]: it overlaps body[${group[0]}], so the two must have the same drive`,
  );
}

/** The solids are the case's bodies, and then its nozzles. */
export function firstFronts(setup: Case, solids: Solid[]): FirstFronts {
  const box = frontBox(setup), edge = edgeLength(setup), centre = scale(add(box.min, box.max), 0.5);
  const alone = solids.map((solid) => meshTogether([solid], box, edge));
  solids.forEach((solid, index) => {
    const fillsBox = !solid.closed && solid.phaseAt(centre) !== undefined;
    if (alone[index].length === 0) checkSeen(setup, solid, index, fillsBox);
  });
  const separate = flatten(alone, [...solids.keys()], box), groups = new Groups(solids.length);
  joinCrossing(groups, separate, box);
  joinOnInflows(groups, solids, alone, box);
  const members = groups.list();
  const meshes = members.map((group) => {
    checkDrives(setup, group);
    return group.length === 1
      ? alone[group[0]]
      : meshTogether(group.map((index) => solids[index]), box, edge);
  });
  checkNesting(solids, members, meshes, box);
  const united = flatten(meshes, members.map(([first]) => first), box);
  return {
    ...united,
    separate: members.length < solids.length ? separate : undefined,
    isFull: united.surfaces.length === 0 && phaseOf(solids, centre, false),
  };
}
