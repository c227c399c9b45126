/**
 * Pinchoff: two-phase flow in 3D, with a tracked front that can break and merge.
 *
 * Build a case, step it, read its fronts and fields, and stop it:
 *
 * ```ts
 * import { simulate } from "@pinchoff/pinchoff";
 *
 * const [water, air] = [{ density: 998, viscosity: "1 cP" }, { density: 1.2, viscosity: 18e-6 }];
 * const drop = await simulate({
 *   domain: { min: [0, 0, 0], max: ["4 mm", "4 mm", "4 mm"], cell: "0.25 mm" },
 *   fluid: { continuous: air, disperse: water, surface_tension: "72 mN/m", gravity: [0, -9.81, 0] },
 *   body: [{ shape: "sphere", center: ["2 mm", "2 mm", "2 mm"], radius: "1 mm" }],
 *   time: { end: "20 ms" },
 * });
 * while (drop.time < 5e-4) drop.step();
 * console.log(drop.bodies[0].triangles.length / 3, Math.max(...drop.fields().pressure));
 * drop.close();
 * ```
 *
 * Decide for yourself which contacts merge or break. Here only slow drops merge:
 *
 * ```ts
 * import { type Criterion, simulate } from "@pinchoff/pinchoff";
 *
 * const criterion: Criterion = ({ kind, approachSpeed }) => kind === "breakup" || approachSpeed < 1;
 * const [gas, liquid] = [{ density: 1, viscosity: 0.01 }, { density: 100, viscosity: 1 }];
 * using pair = await simulate({
 *   domain: { min: [-3, -2, -2], max: [3, 2, 2], cell: 0.25 },
 *   fluid: { continuous: gas, disperse: liquid, surface_tension: 1 },
 *   body: [
 *     { shape: "sphere", center: [-1.1, 0, 0], radius: 1, velocity: [0.25, 0, 0] },
 *     { shape: "sphere", center: [1.1, 0, 0], radius: 1, velocity: [-0.25, 0, 0] },
 *   ],
 *   time: { end: 10 },
 * }, { criterion });
 * while (pair.bodies.length === 2) pair.step();
 * console.log(`They merged at t = ${pair.time}`);
 * ```
 *
 * @module
 */

import { requireDeno } from "./lib/std/deno_version.ts";

requireDeno();

// Cases
export { loadCase } from "./lib/case/case_file.ts";
export { type Case, type CaseInput, parseCase } from "./lib/case/case.ts";

// Stepping a case from a script
export {
  simulate,
  type SimulationHandle,
  type SimulationOptions,
  type SimulationView as Simulation,
} from "./lib/run/handle.ts";
export type { Fields } from "./lib/flow/sampling.ts";
export type { Body, Surface } from "./lib/mesh/surface.ts";
export type { Warning } from "./lib/simulation/warnings/audit.ts";
export type { Vec3 } from "./lib/std/vectors.ts";
export type { TopologyEvent } from "./lib/topology/change.ts";
export type { ContactInfo, Criterion } from "./lib/topology/contact/criteria.ts";

// Running a case into a folder, and reading that
export { runCase, type RunOptions, type RunSummary } from "./lib/run/run.ts";
export { readFronts, readRun } from "./lib/run/read_run.ts";

// The topology step alone, for other solvers
export { detect, reconstruct } from "./lib/topology/standalone.ts";

// What a validation case's `checks.ts` is written against
export type {
  Bound,
  FinishedRun,
  Judge,
  Row,
  RunSettings,
  Tier,
  Validation,
} from "./lib/gate/checks.ts";

export { InputError, RunError } from "./lib/std/errors.ts";
