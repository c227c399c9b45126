import type { Space } from "../../mesh/surface.ts";
import type { ContactRules } from "../contact/criteria.ts";

export interface TopologySettings extends ContactRules {
  method: "published" | "conservative";
  /** The marching-cubes cell, a length. */
  cell: number;
  /** The edge length that remeshing aims at. */
  edge: number;
  space: Space;
}
