/** The state that topology changes act on, and the events they leave. */
import { addTotals, type Front, handOn, newFront, type Values } from "../front/front.ts";
import { boxOf, nearestZero } from "../mesh/ends/faces.ts";
import { volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { sum } from "../std/sum.ts";
import type { Rests } from "./contact/back_off.ts";
import { type ContactMemory, newContactMemory } from "./contact/criteria.ts";
import { CLASS_COUNT } from "./marching_cubes/cube_classes.ts";
import { kindOf } from "./surgery/event_kinds.ts";
import { type Family, volumeMissing, volumesAfter } from "./surgery/family.ts";

export { BrokenFrontError } from "./surgery/rebuild.ts";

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
  /** Whether the disperse phase fills the box, if there are no bodies; absent if it does not. */
  isFull?: boolean;
  memory: TopologyMemory;
}

export interface TopologyEvent {
  time: number;
  /** coalescence, breakup, hole, snap, entrapment, burst, wetting, dewetting, rupture, rebuilt or removed. */
  kind: string;
  parents: number[];
  children: number[];
  volumeChange: number;
}

/** Numbers the surfaces 0, 1, … in order. */
export function newFronts(surfaces: Surface[], values: Values[] = []): Fronts {
  return {
    bodies: surfaces.map((surface, id) => newFront(id, surface, values[id] ?? {})),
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
    const sizes = family.parents.map((parent) => nearestZero(volume(parent), parent.ends?.box));
    const wasHollow = nearestZero(sum(sizes), boxOf(family.parents)) < 0;
    if (parents.length > 0 && fronts.bodies.length === 0 && wasHollow) fronts.isFull = true;
    return family.parents.map((parent, n) => remove(parent.id, sizes[n], parent.values));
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
  const volumeChange = 0 - volumeMissing(family, volumesAfter(family));
  return [{ time, kind: kindOf(family), parents, children, volumeChange }, ...removals];
}
