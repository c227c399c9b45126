/** Chooses between one adaptive grid and nested boxes, and keeps either round the fronts. */
import type { Case } from "../case/case.ts";
import { flowBytes } from "../flow/fields.ts";
import type { Ruler, Zone } from "../grid/axis.ts";
import { type Layout, singleGrid } from "../grid/layout.ts";
import { costOfLayout, fitNest, holdsAll, settleBoxes } from "../grid/nest/fitting.ts";
import { grow, sizeOf, type Window } from "../grid/nest/windows.ts";
import { backgroundOf } from "../mesh/search/winding.ts";
import type { Surface } from "../mesh/surface.ts";
import { HEAP_LIMIT } from "../parallel/heap.ts";
import { sum } from "../std/sum.ts";
import { firstAxes, fixedZones, followingAxes, isUniform, rulersOf, shadows } from "./domain.ts";

/** Boxes are nested once one grid would cost this many times as much, and until it costs that. */
const SAVING = { toNest: 2, toStay: 1.25 };
/** From about this saving a nest is no slower, and halves the memory. That counts in a large grid. */
const LARGE = { cells: 3e6, toNest: 1.5 };
/** A smaller grid is cheap enough as it is. */
const LEAST_CELLS = 400_000;
/** Fine cells beyond the margin, so that the coarse cells along a seam hold one fluid. */
const SEAM_ROOM = 1;
/** More fine cells, for the fronts to move in until the next fit. */
const HEADROOM = 3;
/** A nest is fitted again when it needs less than this share of its finest cells. */
const LEAST_USE = 0.6;
/** Of a process's heap. The rest is for the fronts' patches, and for a refit. */
const MOST_HEAP = 0.8;

/** A zone that lies beyond a side keeps the cell on that side. */
function inDomain({ count, sides }: Ruler, [start, end]: Zone): Zone {
  if (sides[0].type === "periodic") return [start, end];
  return [Math.max(0, Math.min(count - 1, start)), Math.min(count, Math.max(1, end))];
}

/** The cells that must be finest, and `room` more round each front. */
function fineWindows(setup: Case, surfaces: readonly Surface[], room: number): Window[] {
  const rulers = rulersOf(setup), zones = shadows(setup, rulers, surfaces);
  const windows = surfaces.map((_, at) => grow(zones.map((own) => own[at]), SEAM_ROOM + room));
  if (setup.domain.fine) windows.push(rulers.map((ruler, at) => fixedZones(setup, ruler, at)[0]));
  return windows.map((window) => window.map((zone, at) => inDomain(rulers[at], zone)));
}

/** The pressure on an open face is found in the finest cells, so a pool there needs one grid. */
function mayNest(setup: Case, surfaces: readonly Surface[]): boolean {
  if (isUniform(setup)) return false;
  const isOpen = Object.values(setup.boundary).flat().some(({ type }) => type === "open");
  return !isOpen || (surfaces.every(({ ends }) => !ends) && backgroundOf(surfaces) === 0);
}

/** A nest if it saves enough, and else `single`. Fronts that share one box never start a nest. */
function cheaper(
  setup: Case,
  surfaces: readonly Surface[],
  single: Layout,
  isNested: boolean,
): Layout {
  const cost = costOfLayout(single), rulers = rulersOf(setup);
  if (surfaces.length === 0 || (!isNested && cost < LEAST_CELLS)) return single;
  if (!mayNest(setup, surfaces)) return single;
  const wanted = fineWindows(setup, surfaces, HEADROOM);
  if (!isNested && settleBoxes(rulers, wanted, 0).length === 1) return single;
  const nest = fitNest(rulers, wanted, setup.domain.growth);
  const saving = isNested ? SAVING.toStay : (cost > LARGE.cells ? LARGE : SAVING).toNest;
  const isWorthIt = nest && cost >= saving * costOfLayout(nest) &&
    flowBytes(nest, 1) <= MOST_HEAP * HEAP_LIMIT;
  return isWorthIt ? nest : single;
}

export function firstLayout(setup: Case, surfaces: readonly Surface[]): Layout {
  return cheaper(setup, surfaces, singleGrid(firstAxes(setup, surfaces)), false);
}

function stillSuits(setup: Case, nest: Layout, surfaces: readonly Surface[]): boolean {
  if (surfaces.length === 0) return true;
  if (!mayNest(setup, surfaces) || !holdsAll(nest, fineWindows(setup, surfaces, 0))) return false;
  const useful = settleBoxes(nest.axes, fineWindows(setup, surfaces, HEADROOM), 0);
  const present = nest.boxes.filter(({ level }) => level === 0).map(({ zones }) => zones);
  return sum(useful.map(sizeOf)) >= LEAST_USE * sum(present.map(sizeOf));
}

/** A new layout if a front nears the edge of the finest cells, or has left many of them empty. */
export function followingLayout(
  setup: Case,
  present: Layout,
  surfaces: readonly Surface[],
): Layout | undefined {
  if (present.boxes.length === 0) {
    const axes = followingAxes(setup, present.axes, surfaces);
    return axes && cheaper(setup, surfaces, singleGrid(axes), false);
  }
  if (stillSuits(setup, present, surfaces)) return undefined;
  return cheaper(setup, surfaces, singleGrid(firstAxes(setup, surfaces)), true);
}
