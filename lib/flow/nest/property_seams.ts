/** The ghosts of a property in a nest: the next box's values, or else the nearest within. */
import { Boundary, RULES } from "../../grid/ghosts.ts";
import { type Field, GHOSTS } from "../../grid/grid.ts";
import { BoxMap } from "../../grid/nest/box_map.ts";
import type { Nest } from "../../grid/nest/nest.ts";
import { IN_CELLS } from "../../grid/staggering.ts";
import { seamFacesFrom, sharedFaces } from "./velocity_seams.ts";

export class PropertySeams {
  private readonly nearest: Boundary;
  private readonly sides: Boundary;
  private readonly inCells: BoxMap[];
  private readonly onFaces: BoxMap[];

  constructor(nest: Nest) {
    this.nearest = new Boundary(nest, RULES.nearest);
    this.sides = new Boundary(nest, RULES.nearestInDomain);
    this.inCells = [new BoxMap(nest, nest.pairs.map(([fine]) => fine.sharing(IN_CELLS, GHOSTS)))];
    // A seam has one density on both levels, even where a body that has gone left its own there.
    this.onFaces = [seamFacesFrom(nest, "copies"), sharedFaces(nest, GHOSTS)]
      .map((links) => new BoxMap(nest, links));
  }

  /** A property in cells, or one on the faces. */
  fill(field: Field): void {
    this.nearest.fill(field);
    for (const map of field.components === 1 ? this.inCells : this.onFaces) map.apply(field);
    this.sides.fill(field);
  }
}
