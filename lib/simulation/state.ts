/** All that a run carries from step to step, as it is saved, restored and hashed. */
import { createHash } from "node:crypto";
import { NO_FORCES, spreadFronts } from "../coupling/spread.ts";
import type { FlowHistory } from "../flow/fields.ts";
import { Flow } from "../flow/flow.ts";
import type { Inlet } from "../flow/inflow/inlet.ts";
import { frontArrays, frontFromArrays } from "../front/arrays.ts";
import { type Axes, Grid } from "../grid/grid.ts";
import { bytesOf } from "../parallel/communicator.ts";
import type { Team } from "../parallel/team.ts";
import type { Fronts } from "../topology/change.ts";
import type { Case } from "../case/case.ts";
import { frontBox, rulersOf } from "./domain.ts";
import type { BodyForces } from "./body_forces.ts";

/** The plain numbers of a run. */
export interface Tally {
  time: number;
  steps: number;
  cellSteps: number;
  refits: number;
  longestStep: number;
  /** The summed size of the drift in volume that was corrected. */
  volumeCorrection: number;
  /** The volume that has come in through faces of the box, less what has gone out; absent if none. */
  entered?: number;
  /** All of the disperse phase that inflows have let in. */
  supplied?: number;
  bodyForces: BodyForces;
}

export interface State {
  tally: Tally;
  fronts: Fronts;
  flow: Flow;
}

/** A field as planes of z, so that any number of ranks can write it and any other read it. */
export interface SavedField {
  planeLength: number;
  planeCount: number;
  /** The planes that `read` can give. */
  owned: [number, number];
  read(plane: number): Float64Array;
}

export interface SavedState {
  /** Plain JSON. */
  meta: unknown;
  /** The same on every rank. */
  arrays: Record<string, Float64Array | Int32Array>;
  fields: Record<string, SavedField>;
}

/** The names here are those in checkpoints. */
interface Meta {
  ledger: Omit<Tally, "bodyForces"> & { drives: BodyForces };
  fronts: Omit<Fronts, "bodies">;
  ids: number[];
  flow: FlowHistory;
  faces: number[][];
}

/** The fields are read when asked for, so use the result before the next step. */
export function saveState({ tally, fronts: { bodies, ...fronts }, flow }: State): SavedState {
  const { grid } = flow, [columns, rows, planeCount] = grid.extents;
  const ids = bodies.map((body) => body.id), faces = grid.axes.map((axis) => axis.faces);
  const { bodyForces: drives, ...counts } = tally, ledger = { ...counts, drives };
  const meta: Meta = { ledger, fronts, ids, flow: flow.history, faces };
  const fields = flow.fields.state().map(({ name, field }): [string, SavedField] => [name, {
    planeLength: columns * rows,
    planeCount,
    owned: [grid.planes.start, grid.planes.end],
    read: (plane) => grid.readPlane(field, plane),
  }]);
  return {
    meta: structuredClone(meta),
    arrays: Object.fromEntries(bodies.flatMap(frontArrays)),
    fields: Object.fromEntries(fields),
  };
}

export function savedAxes(setup: Case, { meta }: SavedState): Axes {
  return rulersOf(setup).map((ruler, axis) => ({
    ...ruler,
    faces: (meta as Meta).faces[axis],
  })) as Axes;
}

export function restoreState(
  team: Team,
  setup: Case,
  saved: SavedState,
  inlets?: readonly Inlet[],
): State {
  const meta = structuredClone(saved.meta) as Meta, grid = new Grid(team, savedAxes(setup, saved));
  const flow = new Flow(grid, setup.fluid, setup.numerics, meta.flow, inlets);
  const bodies = meta.ids.map((id) => frontFromArrays(id, saved.arrays, frontBox(setup)));
  // Format 1 has no mixture. The fronts stand in for where they were half a step before.
  const lacksMixture = !("mixture" in saved.fields);
  if (lacksMixture) {
    spreadFronts(flow, bodies, NO_FORCES);
    flow.mixFluids();
  }
  for (const { name, field } of flow.fields.state()) {
    if (name === "mixture" && lacksMixture) continue;
    for (let plane = grid.planes.start; plane < grid.planes.end; plane++) {
      grid.writePlane(field, plane, saved.fields[name].read(plane));
    }
  }
  flow.refresh();
  const { drives: bodyForces, ...counts } = meta.ledger;
  return { tally: { ...counts, bodyForces }, fronts: { ...meta.fronts, bodies }, flow };
}

/** SHA-256 of the velocity, the pressure and the fronts. Planes are hashed one by one. */
export function hashState({ fronts, flow: { grid, fields } }: State): string {
  const whole = createHash("sha256");
  const velocity = [0, 1, 2].map((axis) => grid.component(fields.velocity, axis));
  const digests = new Uint8Array(32 * grid.extents[2]);
  for (let plane = grid.planes.start; plane < Math.min(grid.planes.end, grid.cells[2]); plane++) {
    const hash = createHash("sha256");
    for (const field of [...velocity, fields.pressure, fields.viscousPressure]) {
      const values = grid.readPlane(field, plane, grid.cells);
      // Adding zero turns −0 into 0.
      for (let at = 0; at < values.length; at++) values[at] += 0;
      hash.update(bytesOf(values));
    }
    digests.set(hash.digest(), 32 * plane);
  }
  grid.ranks.merge(digests);
  whole.update(digests);
  for (const front of fronts.bodies) {
    whole.update(`${front.id}`);
    for (const [, array] of frontArrays(front)) whole.update(bytesOf(array));
  }
  return whole.digest("hex");
}
