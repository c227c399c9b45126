import type { Field, Grid } from "../grid/grid.ts";
import type { PoissonFields } from "../grid/poisson.ts";

/**
 * Memory that the stages of a step use in turn: the room of nine f32 components. Nothing in it
 * outlasts its stage, and a stage leaves only values that are finite when read as f32.
 *
 * | Stage         | 0 to 2                        | 3 to 5                     | 6 to 8   |
 * | ------------- | ----------------------------- | -------------------------- | -------- |
 * | Between steps | carrier                       | indicator                  | surplus  |
 * | Properties    | profile, height               |                            | surplus  |
 * | Advection     | base                          | middle                     | surplus  |
 * | Pressure      | residual, direction, smoothed | image, solution (two wide) |          |
 * | Viscosity     | residual                      | direction                  | smoothed |
 */
export class Scratch {
  readonly betweenSteps: { carrier: Field<4>; indicator: Field<4>; surplus: Field<4> };
  readonly properties: { profile: Field<4>; height: Field<4> };
  readonly advection: { base: Field<4>; middle: Field<4> };
  readonly pressure: PoissonFields;
  readonly viscosity: { residual: Field<4>; direction: Field<4>; smoothed: Field<4> };

  constructor(grid: Grid) {
    const room = grid.field(8, 3), more = grid.field(4, 3);
    const scalar = (slot: number): Field<4> => grid.overlay(room, slot, 4);
    const vector = (slot: number): Field<4> => grid.overlay(room, slot, 4, 3);
    this.betweenSteps = { carrier: vector(0), indicator: scalar(3), surplus: more };
    this.properties = { profile: scalar(0), height: scalar(1) };
    this.advection = { base: vector(0), middle: vector(3) };
    this.pressure = {
      residual: scalar(0),
      direction: scalar(1),
      smoothed: scalar(2),
      image: scalar(3),
      solution: grid.overlay(room, 4, 8),
    };
    this.viscosity = { residual: vector(0), direction: vector(3), smoothed: more };
  }
}
