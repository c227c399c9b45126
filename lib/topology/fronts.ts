/** The state that topology changes act on, and the events they leave. */
import { addTotals, type Front, handOn, newFront, type Values } from "../front/front.ts";
import { genus, volume } from "../mesh/measures.ts";
import type { Space, Surface } from "../mesh/surface.ts";
import { RunError } from "../std/errors.ts";
import { sum } from "../std/sum.ts";
import type { Rests } from "./contact/back_off.ts";
import { type ContactMemory, type ContactRules, newContactMemory } from "./contact/criteria.ts";
import { CLASS_COUNT } from "./marching_cubes/cube_classes.ts";

export interface TopologySettings extends ContactRules {
  method: "published" | "conservative";
  /** The marching-cubes cell, a length. */
  cell: number;
  /** The edge length that remeshing aims at. */
  edge: number;
  space: Space;
}

/** Plain JSON. */
export interface TopologyMemory {
  contacts: ContactMemory;
  rests: Rests;
  /** The cubes of each class, over all reconstructions that were kept. */
  cubeClasses: number[];
  /** Splices made at the first try, in a grown region, and by rebuilding whole bodies. */
  splices: { direct: number; grown: number; whole: number };
  /** Reconstructions that were discarded because they changed nothing. */
  discarded: number;
}

export interface Fronts {
  bodies: Front[];
  nextId: number;
  /** Of all that was too small to keep. A cavity counts as negative. */
  lostVolume: number;
  /** The total of each value that left with it; absent until there is one. */
  lostValues?: Record<string, number>;
  memory: TopologyMemory;
}

export interface TopologyEvent {
  time: number;
  /** coalescence, breakup, hole, snap, entrapment, burst, rebuilt or removed. */
  kind: string;
  parents: number[];
  children: number[];
  volumeChange: number;
}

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

/** A reconstruction gave a surface that is not closed. */
export class BrokenFrontError extends RunError {
  override name = "BrokenFrontError";

  constructor(message: string, readonly surface: Surface) {
    super(message);
  }
}

/** Numbers the surfaces 0, 1, … in order. */
export function newFronts(surfaces: Surface[]): Fronts {
  return {
    bodies: surfaces.map((surface, id) => newFront(id, surface, {})),
    nextId: surfaces.length,
    lostVolume: 0,
    memory: {
      contacts: newContactMemory(),
      rests: {},
      cubeClasses: new Array(CLASS_COUNT).fill(0),
      splices: { direct: 0, grown: 0, whole: 0 },
      discarded: 0,
    },
  };
}

/** The paper's rules: whatever comes nearer than one threshold changes at once. */
export function plainRules(threshold: number): ContactRules {
  const thresholds = { breakupThreshold: threshold, coalescenceThreshold: threshold };
  return { ...thresholds, breakup: true, coalescence: true, drainageTime: 0 };
}

/** Under about one and a half edges across, triangles cannot give a body a shape. */
export function isTooSmall(size: number, edge: number): boolean {
  return Math.abs(size) < 2 * edge * edge * edge;
}

/** What happened to a family; `rebuilt` if its topology is the same. */
export function kindOf({ parents, children, fragments }: Family): string {
  if (children.length === 0) return "removed";
  const before = parents.map(volume),
    after = [...children.map(volume), ...fragments.map(({ size }) => size)];
  const drops = (volumes: number[]): number => volumes.filter((size) => size > 0).length;
  if (drops(before) > 1) return "coalescence";
  if (drops(after) > 1) return "breakup";
  if (after.length > before.length) return drops(before) > 0 ? "entrapment" : "breakup";
  if (after.length < before.length) return drops(before) > 0 ? "burst" : "coalescence";
  const handles = sum(children.map(genus)) - sum(parents.map(genus));
  return handles > 0 ? "hole" : handles < 0 ? "snap" : "rebuilt";
}

/** Puts the children in their parents' place. An only child of one parent keeps the id. */
export function replaceFamily(fronts: Fronts, family: Family, time: number): TopologyEvent[] {
  const parents = family.parents.map(({ id }) => id).sort((a, b) => a - b);
  const remove = (id: number, size: number, values: Values): TopologyEvent => {
    fronts.lostVolume += size;
    if (Object.keys(values).length > 0) addTotals(fronts.lostValues ??= {}, values);
    return { time, kind: "removed", parents: [id], children: [], volumeChange: -size };
  };
  fronts.bodies = fronts.bodies.filter(({ id }) => !parents.includes(id));
  if (family.children.length === 0) {
    return family.parents.map((parent) => remove(parent.id, volume(parent), parent.values));
  }

  const keepsId = parents.length === 1 && family.children.length === 1;
  const { fragments } = family;
  const values = handOn(family.parents, [...family.children, ...fragments.map((f) => f.surface)]);
  const bodies = family.children.map((child, n) =>
    newFront(keepsId ? parents[0] : fronts.nextId++, child, values[n])
  );
  fronts.bodies = [...fronts.bodies, ...bodies].sort((a, b) => a.id - b.id);
  const removals = fragments.map(({ size }, n) =>
    remove(fronts.nextId++, size, values[bodies.length + n])
  );
  const children = [...bodies.map(({ id }) => id), ...removals.flatMap((event) => event.parents)];
  const volumeChange = sum([...bodies.map(volume), ...fragments.map(({ size }) => size)]) -
    sum(family.parents.map(volume));
  return [{ time, kind: kindOf(family), parents, children, volumeChange }, ...removals];
}
