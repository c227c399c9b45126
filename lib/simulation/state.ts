/** All that a run carries from step to step, as it is saved, restored and hashed. */
import { createHash } from "node:crypto";
import { NO_FORCES, spreadFronts } from "../coupling/spread.ts";
import type { FlowHistory } from "../flow/fields.ts";
import { Flow } from "../flow/flow.ts";
import type { Inlet } from "../flow/inflow/inlet.ts";
import { frontArrays, frontFromArrays } from "../front/arrays.ts";
import type { Axes } from "../grid/grid.ts";
import type { BoxLayout, Layout } from "../grid/layout.ts";
import { makeGrid } from "../grid/nest/nest.ts";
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
  /** Those that are nested on these faces, if any. */
  boxes?: readonly BoxLayout[];
}

/** Each field of each box. Those of the first, which is the root, have the fields' own names. */
function savedParts({ grid, fields }: Flow) {
  return grid.boxes.flatMap((box, at) =>
    fields.state().map(({ name, field }) => ({ name: at > 0 ? `${name}/${at}` : name, box, field }))
  );
}

/** The fields are read when asked for, so use the result before the next step. */
export function saveState({ tally, fronts: { bodies, ...fronts }, flow }: State): SavedState {
  const { grid } = flow, { boxes } = grid.layout;
  const ids = bodies.map((body) => body.id), faces = grid.axes.map((axis) => axis.faces);
  const { bodyForces: drives, ...counts } = tally, ledger = { ...counts, drives };
  const meta: Meta = {
    ledger,
    fronts,
    ids,
    flow: flow.history,
    faces,
    ...boxes.length > 0 && { boxes },
  };
  const fields = savedParts(flow).map(({ name, box, field }): [string, SavedField] => [name, {
    planeLength: box.extents[0] * box.extents[1],
    planeCount: box.extents[2],
    owned: [box.planes.start, box.planes.end],
    read: (plane) => box.readPlane(field, plane),
  }]);
  return {
    meta: structuredClone(meta),
    arrays: Object.fromEntries(bodies.flatMap(frontArrays)),
    fields: Object.fromEntries(fields),
  };
}

export function savedLayout(setup: Case, { meta }: SavedState): Layout {
  const { faces, boxes = [] } = meta as Meta;
  return {
    axes: rulersOf(setup).map((ruler, at) => ({ ...ruler, faces: faces[at] })) as Axes,
    boxes,
  };
}

export function restoreState(
  team: Team,
  setup: Case,
  saved: SavedState,
  inlets?: readonly Inlet[],
): State {
  const meta = structuredClone(saved.meta) as Meta,
    grid = makeGrid(team, savedLayout(setup, saved));
  const flow = new Flow(grid, setup.fluid, setup.numerics, meta.flow, inlets);
  const bodies = meta.ids.map((id) => frontFromArrays(id, saved.arrays, frontBox(setup)));
  // Format 1 has no mixture. The fronts stand in for where they were half a step before.
  const lacksMixture = !("mixture" in saved.fields);
  if (lacksMixture) {
    spreadFronts(flow, bodies, NO_FORCES);
    flow.mixFluids();
  }
  for (const { name, box, field } of savedParts(flow)) {
    if (name === "mixture" && lacksMixture) continue;
    for (let plane = box.planes.start; plane < box.planes.end; plane++) {
      box.writePlane(field, plane, saved.fields[name].read(plane));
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
  const digests = new Uint8Array(32 * (grid.placement?.allPlanes ?? grid.extents[2]));
  for (const box of grid.boxes) {
    for (let plane = box.planes.start; plane < Math.min(box.planes.end, box.cells[2]); plane++) {
      const hash = createHash("sha256");
      for (const field of [...velocity, fields.pressure, fields.viscousPressure]) {
        const values = box.readPlane(field, plane, box.cells);
        // Adding zero turns −0 into 0.
        for (let at = 0; at < values.length; at++) values[at] += 0;
        hash.update(bytesOf(values));
      }
      digests.set(hash.digest(), 32 * (box.planesBefore + plane));
    }
  }
  grid.ranks.merge(digests);
  whole.update(digests);
  for (const front of fronts.bodies) {
    whole.update(`${front.id}`);
    for (const [, array] of frontArrays(front)) whole.update(bytesOf(array));
  }
  return whole.digest("hex");
}
