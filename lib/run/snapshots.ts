/** A run's VTK files, and the two time series that list them. */
import { join } from "node:path";
import { vertexCurvatures } from "../front/ripples.ts";
import type { Communicator } from "../parallel/communicator.ts";
import type { Simulation } from "../simulation/simulation.ts";
import {
  listNames,
  PARTIAL,
  removeIfThere,
  unlessHeld,
  writeAtomically,
  writing,
} from "../std/files.ts";
import { encodePvd } from "../formats/pvd.ts";
import { NAMES } from "./run_folder.ts";
import { onEachRank, onFirstRank } from "./together.ts";
import { encodeVtp } from "../formats/vtp.ts";
import { encodePvtr, encodeVtr } from "../formats/vtr.ts";
import { encodePvtu, encodeVtu } from "../formats/vtu.ts";

/** The files of one time, by their names in the folder of snapshots. */
export interface Snapshot {
  time: number;
  front: string;
  fields?: string;
  /** If boxes were nested. */
  cells?: string;
}

export function writeSeries(out: string, snapshots: Snapshot[]): void {
  for (const kind of ["front", "fields", "cells"] as const) {
    const frames = snapshots.filter((snapshot) => snapshot[kind])
      .map((snapshot) => ({ time: snapshot.time, file: `${NAMES.snapshots}/${snapshot[kind]}` }));
    if (frames.length === 0) removeIfThere(join(out, NAMES[kind]));
    else writeAtomically(join(out, NAMES[kind]), [encodePvd(frames)]);
  }
}

/** Each rank writes its own planes. Returns the name of the file that opens them all. */
async function writeFields(
  folder: string,
  stem: string,
  simulation: Simulation,
  ranks: Communicator,
): Promise<string> {
  const fields = simulation.fields();
  const file = ranks.size === 1 ? `${stem}.vtr` : `${stem}_${ranks.rank}.vtr`;
  const pieces = await onEachRank(ranks, () => {
    writeAtomically(join(folder, file), encodeVtr(fields));
    return { file, planes: fields.planes };
  });
  if (ranks.size === 1) return file;
  const whole = `${stem}.pvtr`;
  await onFirstRank(
    ranks,
    () => writeAtomically(join(folder, whole), [encodePvtr(fields, pieces)]),
  );
  return whole;
}

/** The same for the cells of nested boxes, if there are any. */
async function writeCells(
  folder: string,
  stem: string,
  simulation: Simulation,
  ranks: Communicator,
): Promise<string | undefined> {
  const boxes = simulation.nestedCells();
  if (!boxes) return undefined;
  const file = ranks.size === 1 ? `${stem}.vtu` : `${stem}_${ranks.rank}.vtu`;
  const files = await onEachRank(ranks, () => {
    if (boxes.length === 0) return [];
    writeAtomically(join(folder, file), encodeVtu(boxes));
    return [file];
  });
  if (ranks.size === 1) return file;
  const whole = `${stem}.pvtu`;
  await onFirstRank(ranks, () => writeAtomically(join(folder, whole), [encodePvtu(files.flat())]));
  return whole;
}

/** Writes the present state's files, and adds them to `snapshots` and to the time series. */
export async function addSnapshot(
  snapshots: Snapshot[],
  simulation: Simulation,
  { out, ranks, withFields }: { out: string; ranks: Communicator; withFields: boolean },
): Promise<void> {
  const folder = join(out, NAMES.snapshots);
  const number = String(snapshots.length).padStart(5, "0");
  const snapshot: Snapshot = { time: simulation.time, front: `front_${number}.vtp` };
  const velocities = simulation.frontVelocities();
  await onFirstRank(ranks, async () => {
    writing(folder, () => Deno.mkdirSync(folder, { recursive: true }));
    const { bodies } = simulation;
    const scalars: Record<string, Float64Array[]> = { curvature: bodies.map(vertexCurvatures) };
    for (const [name, values] of simulation.surfaceFields().flatMap(Object.entries)) {
      (scalars[name] ??= []).push(values);
    }
    writeAtomically(join(folder, snapshot.front), [await encodeVtp(bodies, velocities, scalars)]);
  });
  if (withFields) {
    snapshot.fields = await writeFields(folder, `fields_${number}`, simulation, ranks);
    const cells = await writeCells(folder, `cells_${number}`, simulation, ranks);
    if (cells) snapshot.cells = cells;
  }
  snapshots.push(snapshot);
  // The next snapshot, or the run's end, writes the whole list again.
  await onFirstRank(ranks, () => unlessHeld(() => writeSeries(out, snapshots)));
}

/** Takes a run's folder back to when it had only these snapshots. */
export function rewindSnapshots(out: string, snapshots: Snapshot[]): void {
  writeSeries(out, snapshots);
  const folder = join(out, NAMES.snapshots);
  for (const name of listNames(folder)) {
    const number = name.replace(PARTIAL, "").match(
      /^(?:front|fields|cells)_(\d+)(_\d+)?\.p?vt[pru]$/,
    )
      ?.[1];
    if (Number(number) >= snapshots.length) removeIfThere(join(folder, name));
  }
}
