/**
 * A run's first steps show a change to the flow, but none to what happens at a contact. A sample
 * shows that: a merge, a breakup and a hole, by each method, in one step of a small scene.
 */
import type { CaseInput } from "../../case/case.ts";
import { simulate } from "../../run/handle.ts";
import { explain } from "../cases/users_code.ts";

export interface TopologySample {
  /** The events and the bodies that they leave, without round-off. */
  lines: string[];
  /** The states' hashes, which change with any bit. */
  hash: string;
}

/**
 * In cells, at rest, for a threshold of 1: a row of drops whose gaps are far under, just under and
 * just over it, a dumbbell with a thin neck, and a disc with a thin middle.
 */
const SCENE: CaseInput = {
  domain: { min: [-12, -8, -12], max: [12, 8, 16], cell: 1 },
  prescribed: { velocity: [0, 0, 0] },
  body: [
    { shape: "sphere", center: [-8.3, 0.1, -8], radius: 2.7 },
    { shape: "sphere", center: [-3.07, 0, -8], radius: 2.5 },
    { shape: "sphere", center: [2.83, 0, -8], radius: 2.5 },
    { shape: "sphere", center: [8.93, 0, -8], radius: 2.5 },
    {
      shape: "implicit",
      formula: "x^2 + z^2 - (0.3 + 0.35 * y^2) * (1 - y^2 / 36) - 0.04 * y",
      min: [-3, -7, -3],
      max: [3, 7, 3],
    },
    {
      shape: "implicit",
      formula: "x^2 - (0.09 + (y^2 + (z - 9)^2)^2 / 40) * (1 - (y^2 + (z - 9)^2) / 25)",
      min: [-2.1, -5.5, 3.5],
      max: [2.5, 5.5, 14.5],
    },
  ],
  time: { end: 1 },
  output: { every: 1 },
};

function round(value: number): number {
  return Number(value.toFixed(6));
}

async function sampleMethod(method: "conservative" | "published"): Promise<TopologySample> {
  using scene = await simulate({ ...SCENE, topology: { method, threshold: 1, cell: 0.8 } });
  const lines = scene.step().map(({ kind, parents, children, volumeChange }) =>
    `${kind} [${parents}] to [${children}], volume change ${round(volumeChange)}`
  );
  for (const { id, volume, area, genus } of scene.measure().bodies) {
    lines.push(`body ${id}, volume ${round(volume)}, area ${round(area)}, genus ${genus}`);
  }
  return { lines: lines.map((line) => `${method}: ${line}`), hash: scene.stateHash() };
}

async function takeSample(): Promise<TopologySample> {
  const parts: TopologySample[] = [];
  for (const method of ["conservative", "published"] as const) {
    const failed = (error: unknown): TopologySample => (
      { lines: [`${method}: ${explain(error).split("\n")[0]}`], hash: "none" }
    );
    parts.push(await sampleMethod(method).catch(failed));
  }
  return { lines: parts.flatMap(({ lines }) => lines), hash: parts.map(({ hash }) => hash).join() };
}

let taken: Promise<TopologySample> | undefined;

/** This solver's sample. It is taken once. */
export function topologySample(): Promise<TopologySample> {
  return taken ??= takeSample();
}

/** The first line in which a stored sample differs from this solver's, as a sentence. */
export function findSampleChange(was: string[], is: string[]): string | undefined {
  const line = [...was, ""].findIndex((text, index) => text !== (is[index] ?? ""));
  if (line < 0) return undefined;
  return `detection or reconstruction has changed: the sample of topology changes had ` +
    `"${was[line] ?? "no more"}", and now has "${is[line] ?? "no more"}"`;
}
