/** Rebuilds whole bodies from their indicator by marching cubes, as the paper does. */
import type { Front } from "../../front/front.ts";
import { combine, components } from "../../mesh/components.ts";
import { area, volume } from "../../mesh/measures.ts";
import { remesh } from "../../mesh/remesh/remesh.ts";
import type { Surface } from "../../mesh/surface.ts";
import { findDefect } from "../../mesh/validity.ts";
import type { Team } from "../../parallel/team.ts";
import { sum } from "../../std/sum.ts";
import {
  BrokenFrontError,
  type Family,
  isTooSmall,
  kindOf,
  type TopologySettings,
} from "../fronts.ts";
import { indicatorField } from "./indicator_field.ts";
import { traceFamilies } from "./lineage.ts";
import { type Isosurface, marchingCubes } from "../marching_cubes/marching_cubes.ts";
import { refill } from "./refill.ts";
import { clampToWalls, crossingVertices, findDisturbed, isSound } from "./surroundings.ts";

/** In edges: to keep a thin body, the conservative method halves the cell until it is this fine. */
const FINEST_CELL = 0.35;
/** A grid with more points than this is not refined. */
const MOST_REFINED_POINTS = 4e6;

export interface Rebuilt {
  families: Family[];
  /** The surface as marching cubes gave it. */
  raw: Isosurface;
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
function fairVolumes({ parents, children }: Family): number[] {
  const volumes = children.map(volume), shares = children.map((child) => Math.sqrt(area(child)));
  const missing = (sum(parents.map(volume)) - sum(volumes)) / sum(shares);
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
      if (isTooSmall(targets[n], settings.edge)) return [];
      const surface = clampToWalls(shape(child), settings.space);
      const weights = new Float64Array(surface.positions.length / 3).fill(1);
      return [{ surface, target: targets[n], weights }];
    });
    const fragments = family.children.map((surface, n) => ({ surface, size: targets[n] })).filter((
      { size },
    ) => isTooSmall(size, settings.edge));
    return { parents: family.parents, parts, fragments };
  });
  const parts = plans.flatMap((plan) => plan.parts), shaped = parts.map(({ surface }) => surface);
  if (parts.length > 0 && !isSound(combine(shaped))) return undefined;
  const children = keepsVolume ? refill(parts, settings) : shaped;
  return children &&
    plans.map(({ parents, parts, fragments }) => (
      { parents, children: children.splice(0, parts.length), fragments }
    ));
}

/** Marching cubes never crosses itself, so its own mesh stands in where a remeshed one would. */
function finish(
  families: Family[],
  keepsVolume: boolean,
  settings: TopologySettings,
): Family[] | undefined {
  return reshape(families, (surface) => remesh(surface, settings.edge), keepsVolume, settings) ??
    reshape(families, (surface) => surface, keepsVolume, settings);
}

/** The last resort: volume that found no room is booked as lost. */
function bookShortfall({ parents, children, fragments }: Family): Family {
  const shortfall = sum(parents.map(volume)) -
    sum([...children.map(volume), ...fragments.map(({ size }) => size)]);
  return {
    parents,
    children,
    fragments: [...fragments, { surface: combine([]), size: shortfall }],
  };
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
  always = false,
): Rebuilt | undefined {
  const { cell, edge, space } = settings;
  const field = indicatorField(team, parents, cell, space), raw = marchingCubes(field, team.ranks);
  assertClosed(raw, "marching cubes");
  const traced = traceFamilies(parents, components(raw), cell + edge);
  const isNeeded = (): boolean => always || crossingVertices(combine(parents)).length > 0;
  if (traced.every((family) => kindOf(family) === "rebuilt") && !isNeeded()) return undefined;

  const keepsVolume = settings.method === "conservative";
  const mayRefine = keepsVolume && cell > FINEST_CELL * edge &&
    field.size[0] * field.size[1] * field.size[2] < MOST_REFINED_POINTS;
  const refined = (): Rebuilt | undefined =>
    rebuild(team, parents, bodies, { ...settings, cell: cell / 2 }, always);
  const vanishes = ({ parents, children }: Family): boolean =>
    children.length === 0 && !isTooSmall(volume(combine(parents)), edge);
  if (keepsVolume && traced.some(vanishes)) {
    if (mayRefine) return refined();
    if (!isNeeded()) return undefined;
  }

  let families = finish(traced, keepsVolume, settings);
  if (!families && mayRefine) return refined();
  if (!families && !isNeeded()) return undefined;
  if (!families && keepsVolume) families = finish(traced, false, settings)?.map(bookShortfall);
  if (!families) throw new BrokenFrontError("the rebuilt front folds against a wall", raw);
  const disturbed = findDisturbed(parents, childrenOf(families), bodies, space);
  if (disturbed.length === 0) return { families, raw };
  return rebuild(team, [...parents, ...disturbed], bodies, settings, always);
}
