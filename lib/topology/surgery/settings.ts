import type { Space } from "../../mesh/surface.ts";
import type { Crew } from "../../parallel/tasks.ts";
import type { ContactRules } from "../contact/criteria.ts";
import type { Region } from "../marching_cubes/fitting.ts";

export interface TopologySettings extends ContactRules {
  method: "published" | "conservative";
  /** The marching-cubes cell, a length. */
  cell: number;
  /** The edge length that remeshing aims at. */
  edge: number;
  space: Space;
  /** For each face that is an inflow, where the disperse phase enters. A front is pinned to its rim. */
  nozzles?: (Region | undefined)[];
  /** Who shares the searches of a splice; by default nobody. */
  crew?: Crew;
}
