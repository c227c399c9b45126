/** Follows a run, and warns when its results should not be trusted. It changes no result. */
import type { Case } from "../../case/case.ts";
import { mirroredCopies } from "../../mesh/ends/faces.ts";
import { volume } from "../../mesh/measures.ts";
import type { Body } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import type { TopologyEvent } from "../../topology/change.ts";
import { insideDomain, nozzleArea } from "../box/in_box.ts";
import { diameterOf, type Observation } from "../diagnostics.ts";
import { rulersOf } from "../domain.ts";
import { surfactantFindings } from "../tension/findings.ts";
import {
  type Balances,
  energyImbalance,
  extendBalances,
  firstBalances,
  momentumImbalances,
} from "./balances.ts";
import { type Budget, gapToFaces, isNearFace, takeBudget } from "./budget.ts";
import { layerFindings } from "./thin_layers.ts";

/** A reason to doubt a run's results. A run gives each kind once, when it first holds. */
export interface Warning {
  kind:
    | "volume_correction"
    | "volume_drift"
    | "erased_volume"
    | "resolution"
    | "boundary_layer"
    | "parasitic_currents"
    | "momentum"
    | "energy"
    | "saturation"
    | "tension_floor";
  time: number;
  /** One sentence. */
  message: string;
}

/** Plain JSON, which a checkpoint keeps. */
export interface AuditRecord {
  warnings: Warning[];
  firstVolume: number;
  /** The volume that changes of topology have taken, and that has left by open faces. */
  erased: number;
  departed: number;
  maxSpeed: number;
  /** Not of a prescribed flow, which obeys no balance. */
  flow?: { budget: Budget; balances: Balances };
}

interface Observable {
  readonly steps: number;
  readonly bodies: readonly Body[];
  observe(): Observation;
}

/** The run is looked at after this many steps, as well as at each row. */
const STRIDE = 16;
/** Of the bodies' first volume, with what has entered since. */
const MOST_VOLUME_ERROR = 0.05;
const MOST_UNRESOLVED = 0.1;
/** In cells. The two sides of a smaller body are spread over the same cells. */
const LEAST_DIAMETER = 5;

type Finding = [Warning["kind"], string];

function percent(share: number): string {
  return `${Number((100 * Math.abs(share)).toPrecision(3))}%`;
}

function* volumeFindings(record: AuditRecord, now: Observation): Generator<Finding> {
  const { firstVolume, erased, departed } = record, { setup, enteredVolume = 0 } = now;
  // A drop on a nozzle starts from next to nothing, so it counts at the size that it will soon have.
  const nozzles = now.bodies.map(nozzleArea),
    soon = sum(nozzles.map((area) => area * Math.sqrt(area)));
  // Cavities in a box that is full have a negative sum.
  const whole = Math.abs(firstVolume) + Math.max(soon, enteredVolume, now.suppliedVolume ?? 0);
  if (!(whole > 0)) return;
  const volumes = now.bodies.map((body) => volume(insideDomain(setup, body)));
  const corrected = now.volumeCorrection / whole;
  if (corrected > MOST_VOLUME_ERROR) {
    yield [
      "volume_correction",
      `The volume correction has made up ${percent(corrected)} of the bodies' volume, so the ` +
      "fronts do not move with the flow; try a smaller domain.cell.",
    ];
  }
  const drift = (sum(volumes) + erased + departed - enteredVolume - firstVolume) / whole;
  if (!setup.front.volume_correction && Math.abs(drift) > MOST_VOLUME_ERROR) {
    yield [
      "volume_drift",
      `The bodies have ${drift > 0 ? "gained" : "lost"} ${percent(drift)} of their volume in ` +
      "moving with the flow; try front.volume_correction or a smaller domain.cell.",
    ];
  }
  if (Math.abs(erased) > MOST_VOLUME_ERROR * whole) {
    yield [
      "erased_volume",
      `Reconstruction has ${erased > 0 ? "erased" : "added"} ${percent(erased / whole)} of ` +
      "the bodies' volume; try a smaller domain.cell" +
      (setup.topology.method === "published" ? ' or topology.method = "conservative".' : "."),
    ];
  }
  const small = volumes.map(Math.abs)
    .filter((size, n) =>
      nozzles[n] === 0 &&
      diameterOf(size * mirroredCopies(now.bodies[n])) < LEAST_DIAMETER * now.flow.grid.unit
    );
  if (!setup.prescribed && sum(small) > MOST_UNRESOLVED * whole) {
    yield [
      "resolution",
      `${percent(sum(small) / whole)} of the volume is in bodies under ${LEAST_DIAMETER} ` +
      "cells across, whose shapes and speeds the grid cannot resolve; try a smaller domain.cell.",
    ];
  }
}

function* balanceFindings({ flow }: AuditRecord): Generator<Finding> {
  if (!flow) return;
  const { balances, budget } = flow, advice = "try a smaller domain.cell or time.cfl.";
  const direction = momentumImbalances(balances).findIndex((imbalance) => imbalance > 1);
  if (direction >= 0) {
    const { excess, turnover } = balances.momentum[direction];
    yield [
      "momentum",
      `The fluid has gained momentum along ${"+-"[direction % 2]}${"xyz"[direction >> 1]} that ` +
      `no force gave it, ${percent(excess / (turnover + balances.peakMomentum))} of all the ` +
      `momentum and impulse in the flow; ${advice}`,
    ];
  }
  if (energyImbalance(balances, budget) > 1) {
    const { excess, turnover } = balances.energy;
    yield [
      "energy",
      "The flow has gained energy that no force supplied, " +
      `${percent(excess / (turnover + balances.peakKineticEnergy))} of its largest kinetic ` +
      `energy and the work done on it; ${advice}`,
    ];
  }
}

/** Every rank makes the same calls, and finds the same warnings. */
export class Audit {
  readonly record: AuditRecord;
  /** As they were before the last step. */
  #bodies: readonly Body[];

  /** Without the record of an earlier part of the run, the audit begins at the present time. */
  constructor(
    private readonly simulation: Observable,
    private readonly setup: Case,
    record?: AuditRecord,
  ) {
    const firstVolume = sum(simulation.bodies.map((body) => volume(insideDomain(setup, body))));
    this.record = record ?? { warnings: [], firstVolume, erased: 0, departed: 0, maxSpeed: 0 };
    this.#bodies = simulation.bodies;
  }

  /** Call after each step, and at the start. Returns the new warnings. */
  follow(events: readonly TopologyEvent[], row?: Observation): Warning[] {
    for (const event of events) {
      this.record[this.#isDeparture(event) ? "departed" : "erased"] -= event.volumeChange;
    }
    this.#bodies = this.simulation.bodies;
    const last = this.record.flow?.budget;
    // A touch or a merge can give the faces an impulse that is over before the next look.
    if (last?.force && (events.length > 0 || isNearFace(rulersOf(this.setup), this.#bodies))) {
      last.force = undefined;
    }
    if (!row && this.simulation.steps % STRIDE !== 0) return [];
    return this.#inspect(row ?? this.simulation.observe());
  }

  #isDeparture({ kind, parents }: TopologyEvent): boolean {
    const body = kind === "removed" && this.#bodies.find(({ id }) => id === parents[0]);
    return !!body && gapToFaces(rulersOf(this.setup), body, (type) => type === "open") < 0;
  }

  #inspect(now: Observation): Warning[] {
    const { record } = this, last = record.flow;
    if (now.setup.prescribed) {
      record.maxSpeed = Math.abs(now.factor) * now.totals.motion.speed;
    } else {
      const budget = takeBudget(now);
      const balances = last
        ? extendBalances(last.balances, last.budget, budget)
        : firstBalances(budget);
      record.flow = { budget, balances };
      record.maxSpeed = budget.maxSpeed;
    }
    const fresh = [
      ...volumeFindings(record, now),
      ...layerFindings(now),
      ...balanceFindings(record),
      ...surfactantFindings(now),
    ]
      .filter(([kind]) => !record.warnings.some((given) => given.kind === kind))
      .map(([kind, message]) => ({ kind, time: now.time, message }));
    record.warnings.push(...fresh);
    return fresh;
  }
}

/** One line for standard error. */
export function describeWarning({ time, message }: Warning): string {
  return `Warning at t = ${Number(time.toPrecision(4))}: ${message}`;
}
