/** What must hold of any case, with no reference to compare it with. */
import type { CaseInput } from "../../case/case.ts";
import { RunError } from "../../std/errors.ts";
import { norm, scale, type Vec3 } from "../../std/vectors.ts";
import type { Warning } from "../warnings/audit.ts";
import { unfolded } from "./box_cases.ts";
import {
  differences,
  type Figure,
  leastSpeed,
  longestSemiAxis,
  type Outcome,
  outcomeOf,
  radiusOf,
  type Result,
  type RunOptions,
  withImages,
} from "./outcome.ts";
import { caseOf, type Scenario, withAxesTurned, withStream } from "./random_cases.ts";
import { turned } from "./shapes.ts";

export const PROPERTIES = [
  "finishes",
  "step",
  "tolerance",
  "axes",
  "stream",
  "mirror",
  "energy",
  "momentum",
  "warnings",
] as const;

export interface Finding {
  property: typeof PROPERTIES[number];
  /** A share, which must stay under `LIMIT`; 1 for what should not happen at all. */
  value: number;
  /** The part of the result that moved most, or the message. */
  detail: string;
  /** The case that was compared with the scenario's own. */
  variant?: CaseInput;
  /** The warning by which the scenario's own run said that this property may not hold. */
  warning?: Warning["kind"];
}

export const LIMIT = 0.02;
/**
 * A ringing body of this size shows only about this share of the surface energy that it gives up as
 * kinetic energy on the grid, and takes all of it back. That is no gain.
 */
const SEEN_EXCHANGE = 0.7;
/** Of its area: the least excess over a sphere that a free body is drawn with. */
const LEAST_EXCESS = 3.5e-4;
const TIGHTER = 0.01;
/** In cells: how far the added stream carries everything, along each axis. */
const STREAM_TRAVEL: Vec3 = [2.3, -1.4, 0.6];

/** What a grid that is too coarse for the layer on a drop cannot keep, by the warning that says so. */
const FORETOLD: Partial<Record<Warning["kind"], Finding["property"][]>> = {
  boundary_layer: ["stream"],
  parasitic_currents: ["stream", "energy"],
};

function withWarning(finding: Finding, { warnings }: Outcome): Finding {
  const [warning] = warnings.map(({ kind }) => kind).toSorted()
    .filter((kind) => FORETOLD[kind]?.includes(finding.property));
  return warning ? { ...finding, warning } : finding;
}

/** The times that split each step of a run in four. */
export function quarteredSteps({ samples }: Outcome): number[] {
  return samples.slice(1).flatMap(({ time }, at) =>
    [3, 2, 1, 0].map((left) => time - left / 4 * (time - samples[at].time))
  );
}

function turnedBack({ start, end, velocity, flowSpeed }: Result): Result {
  const back = <T>(parts: T[]): [T, T, T] => turned(turned(parts));
  const figure = ({ centroid, moments }: Figure): Figure => ({
    centroid: back(centroid),
    moments: back(moments).map((row) => back(row)),
  });
  return { start: figure(start), end: figure(end), velocity: back(velocity), flowSpeed };
}

/** The shape of least energy is known only of a free body. Of another, the run's own least counts. */
function excessEnergy(base: Outcome, { tension, cuts }: Scenario): number {
  const energies = base.samples.map(({ surfaceEnergy }) => surfaceEnergy);
  return cuts
    ? Math.max(energies[0] - Math.min(...energies), LEAST_EXCESS * tension * base.area)
    : energies[0] - tension * 4 * Math.PI * radiusOf(base) ** 2;
}

/** The most that energy rises between any two times, over what the flow had to spend. */
function energyGain(base: Outcome, scenario: Scenario): number {
  const { samples, mass } = base, [first] = samples;
  const gains = samples.flatMap((after, at) =>
    samples.slice(0, at + 1).map((before) => {
      const stretch = after.surfaceEnergy - before.surfaceEnergy;
      return after.kineticEnergy - before.kineticEnergy +
        Math.min(stretch, SEEN_EXCHANGE * stretch);
    })
  );
  const spendable = first.kineticEnergy + excessEnergy(base, scenario);
  return gains.reduce((most, gain) => Math.max(most, gain)) /
    Math.max(spendable, mass * leastSpeed(base) ** 2 / 2);
}

/** The most that momentum changes along the given axes, over the peak of ∫ ρ |u| dV. */
function momentumDrift(base: Outcome, axes: number[]): number {
  const { samples, mass } = base, first = samples[0].momentum;
  const drifts = samples.map(({ momentum }) =>
    Math.hypot(...axes.map((axis) => momentum[axis] - first[axis]))
  );
  const gross = samples.map(({ grossMomentum }) => grossMomentum);
  return Math.max(...drifts) / Math.max(mass * leastSpeed(base), ...gross);
}

function* balancesOf(base: Outcome, scenario: Scenario): Generator<Finding> {
  const { gravity, faces } = scenario;
  if (norm(gravity) === 0 && faces.flat().every(({ velocity }) => norm(velocity) === 0)) {
    yield { property: "energy", value: energyGain(base, scenario), detail: "gain" };
  }
  // Without friction, an opening or a line that may be pinned, nothing acts along a periodic axis.
  const free = [0, 1, 2].filter((axis) => faces[axis][0].type === "periodic");
  const isSmooth = faces.flat().every(({ type, angles }) =>
    type !== "wall" && type !== "open" && angles?.advancing === angles?.receding
  );
  if (free.length > 0 && isSmooth) {
    yield { property: "momentum", value: momentumDrift(base, free), detail: "drift" };
  }
  // A run's own audit also knows the forces of walls, and the work of gravity.
  const warning = base.warnings.find(({ kind }) => kind === "momentum" || kind === "energy");
  yield { property: "warnings", value: warning ? 1 : 0, detail: warning?.message ?? "" };
}

/** Runs a scenario and its variants. Returns a finding for each property that applies to it. */
export async function examine(scenario: Scenario): Promise<Finding[]> {
  const { end, cell, faces, shapes: [shape], cuts } = scenario, input = caseOf(scenario);
  const findings: Finding[] = [];
  let running: CaseInput | undefined;
  try {
    const base = await outcomeOf(input, { sampled: true });
    findings.push(...balancesOf(base, scenario));
    const compare = async (
      property: Finding["property"],
      variant: CaseInput,
      options: RunOptions = {},
      seen = (result: Result): Result => result,
      standard = base,
    ): Promise<void> => {
      const { result } = await outcomeOf(running = variant, options);
      const semiAxis = cuts ? longestSemiAxis(standard) : radiusOf(standard);
      const parts = Object.entries(differences(standard, seen(result), semiAxis));
      const value = Math.max(...parts.map(([, share]) => share));
      const detail = parts.find(([, share]) => Object.is(share, value))![0];
      findings.push({ property, value, detail, variant });
    };
    // `max_step` changes nothing here, but gives about these steps to a run from the case's file.
    const stops = quarteredSteps(base),
      longest = Math.max(...stops.map((t, at) => t - (stops[at - 1] ?? 0)));
    await compare("step", { ...input, time: { end, max_step: longest } }, { stops });
    await compare("tolerance", { ...input, numerics: { tolerance: TIGHTER } });
    await compare("axes", caseOf(withAxesTurned(scenario)), {}, turnedBack);
    if (faces.flat().every(({ type }) => type === "periodic")) {
      // The moments of a thread are those of one period, which must stay the same one.
      const travel = STREAM_TRAVEL.map((part, axis) =>
        shape.kind === "thread" && shape.along[axis] ? 0 : part
      );
      const stream = scale(travel as Vec3, cell / end);
      await compare("stream", caseOf(withStream(scenario, stream)), { stream });
    }
    if (cuts?.includes(true)) {
      await compare("mirror", caseOf(unfolded(scenario)), {}, undefined, withImages(base, cuts));
    }
    findings.push({ property: "finishes", value: 0, detail: "" });
    return findings.map((finding) => withWarning(finding, base));
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    return [...findings, {
      property: "finishes",
      value: 1,
      detail: error.message,
      variant: running,
    }];
  }
}

export function holds({ value }: Finding): boolean {
  return value < LIMIT;
}

/** The property does not hold, and the run did not warn of that. */
export function failsInSilence(finding: Finding): boolean {
  return !holds(finding) && finding.warning === undefined;
}
