import type { Field, Grid } from "../grid/grid.ts";

/** The fields that carry over from step to step. */
export class StateFields {
  velocity: Field<8>;
  /** The pressure that the inviscid terms call for, and the rest. Both leave out ρ_c g·x. */
  readonly pressure: Field<8>;
  readonly viscousPressure: Field<8>;
  /** The velocity's change over the last step, and advection's part of that. */
  readonly change: Field<4>;
  readonly advected: Field<4>;
  /** The indicator that the density and the viscosity were last mixed from. */
  readonly mixture: Field<4>;

  /** Zeros, or the values of `given`, which lies further up the heap on an equal grid. */
  constructor(readonly grid: Grid, given?: StateFields) {
    this.velocity = given ? grid.moved(given.velocity) : grid.field(8, 3);
    this.pressure = given ? grid.moved(given.pressure) : grid.field(8);
    this.viscousPressure = given ? grid.moved(given.viscousPressure) : grid.field(8);
    this.change = given ? grid.moved(given.change) : grid.field(4, 3);
    this.advected = given ? grid.moved(given.advected) : grid.field(4, 3);
    this.mixture = given ? grid.moved(given.mixture) : grid.field(4);
  }

  /** Each component by name, with the axis of the faces it sits on. */
  state(): { name: string; field: Field; faceAxis?: number }[] {
    const { velocity, change, advected } = this;
    return [
      ...Object.entries({ velocity, change, advected }).flatMap(([name, vector]) =>
        [0, 1, 2].map((faceAxis) => ({
          name: `${name}_${"xyz"[faceAxis]}`,
          field: this.grid.component(vector, faceAxis),
          faceAxis,
        }))
      ),
      { name: "pressure", field: this.pressure },
      { name: "viscous_pressure", field: this.viscousPressure },
      { name: "mixture", field: this.mixture },
    ];
  }
}
