/** Rebuilds whole bodies from their indicator by marching cubes, as the paper does. */
import type { Front } from "../../front/front.ts";
import { combine, components } from "../../mesh/components.ts";
import { boxOf, facesIn, facesReached, facesWhere, nearestZero } from "../../mesh/ends/faces.ts";
import { piecesOf, withSides } from "../../mesh/ends/pieces.ts";
import { area, volume } from "../../mesh/measures.ts";
import { remesh } from "../../mesh/remesh/remesh.ts";
import type { Surface } from "../../mesh/surface.ts";
import { findDefect } from "../../mesh/validity.ts";
import type { Team } from "../../parallel/team.ts";
import { RunError } from "../../std/errors.ts";
import { sum } from "../../std/sum.ts";
import { fitted } from "../marching_cubes/fitting.ts";
import { boxField } from "./box_field.ts";
import { kindOf } from "./event_kinds.ts";
import { type Family, isTooSmall, volumeMissing, volumesAfter } from "./family.ts";
import { indicatorField } from "./indicator_field.ts";
import { traceFamilies } from "./lineage.ts";
import { type Field, type Isosurface, marchingCubes } from "../marching_cubes/marching_cubes.ts";
import { refill } from "./refill.ts";
import type { TopologySettings } from "./settings.ts";
import {
  areSound,
  besideParents,
  clampToWalls,
  crossImages,
  findDisturbed,
  haveCrossings,
} from "./surroundings.ts";

/** In edges: to keep a thin body, the conservative method halves the cell until it is this fine. */
const FINEST_CELL = 0.35;
/** A grid with more points than this is not refined. */
const MOST_REFINED_POINTS = 4e6;

export interface Rebuilt {
  families: Family[];
  /** The surface as marching cubes gave it. */
  raw: Isosurface;
}

export interface RebuildOptions {
  /** Whether to keep a result whose topology is the same, though the parents cross nowhere. */
  always?: boolean;
  /** If the parents are near images of their own: the faces of the box that mirror them, if any. */
  mirrors?: number;
}

/** A reconstruction gave a surface that is not closed. */
export class BrokenFrontError extends RunError {
  override name = "BrokenFrontError";

  constructor(message: string, readonly surface: Surface) {
    super(message);
  }
}

function assertClosed(surface: Surface, what: string): void {
  const defect = surface.triangles.length > 0 ? findDefect(surface) : undefined;
  if (defect) throw new BrokenFrontError(`${what} gave a broken front: ${defect}`, surface);
}

function childrenOf(families: Family[]): Surface[] {
  return families.flatMap(({ children }) => children);
}

/**
 * The volume that each child should have. Smoothing takes from a body in proportion to ∫ κ dA,
 * which goes as the root of its area; what the family has lost is given back in those shares.
 */
function fairVolumes(family: Family): number[] {
  const { children } = family;
  const volumes = children.map(volume), shares = children.map((child) => Math.sqrt(area(child)));
  const missing = volumeMissing(family, volumes) / sum(shares);
  return volumes.map((size, n) => size + missing * shares[n]);
}

/** The families with their children remeshed by `shape`; undefined if the result is not sound. */
function reshape(
  families: Family[],
  shape: (surface: Surface) => Surface,
  keepsVolume: boolean,
  settings: TopologySettings,
): Family[] | undefined {
  const plans = families.map((family) => {
    const targets = keepsVolume ? fairVolumes(family) : family.children.map(volume);
    const parts = family.children.flatMap((child, n) => {
      if (isTooSmall(targets[n], settings.edge, child)) return [];
      const surface = clampToWalls(shape(child), settings.space);
      const weights = new Float64Array(surface.positions.length / 3).fill(1);
      return [{ surface, target: targets[n], weights }];
    });
    const fragments = family.children.map((surface, n) => ({
      surface,
      size: nearestZero(targets[n], surface.ends?.box),
    })).filter(({ surface, size }) => isTooSmall(size, settings.edge, surface));
    return { parents: family.parents, parts, fragments };
  });
  const parts = plans.flatMap((plan) => plan.parts), shaped = parts.map(({ surface }) => surface);
  if (parts.length > 0 && !areSound(shaped)) return undefined;
  const children = keepsVolume ? refill(parts, settings) : shaped;
  if (keepsVolume && children && crossImages(children, settings.space)) return undefined;
  return children &&
    plans.map(({ parents, parts, fragments }) => (
      { parents, children: children.splice(0, parts.length), fragments }
    ));
}

/** The surface with its vertices on an inflow put back on the nozzle's rim. */
function onRims(surface: Surface, { nozzles, cell }: TopologySettings): Surface {
  const { ends } = surface;
  if (!ends || !nozzles) return surface;
  return fitted(
    surface,
    (v) => facesIn(ends.faces[v]).map((face) => nozzles[face]).find(Boolean),
    cell,
  );
}

/** Marching cubes never crosses itself, so its own mesh stands in where a remeshed one would. */
function finish(
  families: Family[],
  keepsVolume: boolean,
  settings: TopologySettings,
): Family[] | undefined {
  const remeshed = (surface: Surface): Surface =>
    onRims(remesh(surface, settings.edge, { movesRims: true }), settings);
  const even = reshape(families, remeshed, keepsVolume, settings);
  return even && (keepsVolume || !crossImages(childrenOf(even), settings.space))
    ? even
    : reshape(families, (surface) => surface, keepsVolume, settings);
}

/** The last resort: volume that found no room is booked as lost. */
function bookShortfall(family: Family): Family {
  const size = volumeMissing(family, volumesAfter(family));
  return { ...family, fragments: [...family.fragments, { surface: combine([]), size }] };
}

/** What marching cubes makes of the parents on one grid. */
interface Extraction {
  raw: Isosurface;
  traced: Family[];
  /** Whether a grid of half the cell may be tried. */
  mayRefine: boolean;
  /** The periodic axes that the grid spans. */
  wraps?: boolean[];
}

function extract(
  team: Team,
  parents: Front[],
  settings: TopologySettings,
  mirrors?: number,
): Extraction {
  const { cell, edge, space, method } = settings;
  const mayRefine = ({ size }: Field): boolean =>
    method === "conservative" && cell > FINEST_CELL * edge &&
    size[0] * size[1] * size[2] < MOST_REFINED_POINTS;
  if (mirrors === undefined && !boxOf(parents)) {
    const field = indicatorField(team, parents, cell, space),
      raw = marchingCubes(field, team.ranks);
    assertClosed(raw, "marching cubes");
    return {
      raw,
      traced: traceFamilies(parents, components(raw), cell + edge),
      mayRefine: mayRefine(field),
    };
  }
  const box = space.box!,
    joined = parents.reduce((mask, parent) => mask | facesReached(parent), mirrors ?? 0);
  const free = facesWhere(
    box,
    ({ kind }, face) => kind === "open" || (kind !== "inflow" && !!(joined >> face & 1)),
  );
  const { field, lattice } = boxField(team, parents, cell, box, free),
    marched = marchingCubes(field, team.ranks);
  const raw = { ...marched, ...lattice.placed(marched) };
  const pieces = piecesOf(raw, box, lattice.wraps).map(({ surface }) => surface);
  for (const piece of pieces) assertClosed(piece, "marching cubes");
  const traced = traceFamilies(parents, pieces, cell + edge, box).map((family) => ({
    ...family,
    children: withSides(family.children, sum(family.parents.map(volume)))
      .map((child) => besideParents(child, family.parents, box)),
  }));
  return { raw, traced, mayRefine: mayRefine(field), wraps: lattice.wraps };
}

function changesTopology(families: Family[]): boolean {
  return families.some((family) => kindOf(family) !== "rebuilt");
}

/** Whether the grid has missed bodies that are large enough to keep. */
function losesBodies(families: Family[], edge: number): boolean {
  return families.some(({ parents, children }) =>
    children.length === 0 && !isTooSmall(sum(parents.map(volume)), edge, parents[0])
  );
}

/** For bodies that must change, though no sound fronts of the right volume were found. */
function lastResort({ traced, raw }: Extraction, settings: TopologySettings): Family[] {
  const families = settings.method === "conservative" && finish(traced, false, settings);
  if (!families) throw new BrokenFrontError("the rebuilt front folds against a wall", raw);
  return families.map(bookShortfall);
}

/**
 * Rebuilds `parents`, and with them any other of `bodies` that this would disturb. Unless `always`,
 * it gives undefined when the topology stays the same and the parents cross nowhere.
 */
export function rebuild(
  team: Team,
  parents: Front[],
  bodies: Front[],
  settings: TopologySettings,
  { always = false, mirrors }: RebuildOptions = {},
): Rebuilt | undefined {
  const keepsVolume = settings.method === "conservative";
  const mustChange = (): boolean =>
    always || haveCrossings(parents, settings.space.box, extraction.wraps);
  const onFinerGrid = (): Rebuilt | undefined =>
    rebuild(team, parents, bodies, { ...settings, cell: settings.cell / 2 }, { always, mirrors });
  const withDisturbed = (families: Family[]): Rebuilt | undefined => {
    const disturbed = findDisturbed(parents, childrenOf(families), bodies, settings.space);
    if (disturbed.length === 0) return { families, raw };
    return rebuild(team, [...parents, ...disturbed], bodies, settings, { always, mirrors });
  };

  const extraction = extract(team, parents, settings, mirrors),
    { raw, traced, mayRefine } = extraction;
  if (!changesTopology(traced) && !mustChange()) return undefined;
  const isTooCoarse = keepsVolume && losesBodies(traced, settings.edge);
  if (isTooCoarse && mayRefine) return onFinerGrid();
  if (isTooCoarse && !mustChange()) return undefined;
  const families = finish(traced, keepsVolume, settings);
  if (families) return withDisturbed(families);
  if (mayRefine) return onFinerGrid();
  return mustChange() ? withDisturbed(lastResort(extraction, settings)) : undefined;
}
