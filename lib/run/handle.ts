/** A simulation as scripts see it. */
import type { Fields } from "../flow/sampling.ts";
import type { Body, Surface } from "../mesh/surface.ts";
import type { Communicator } from "../parallel/communicator.ts";
import { shareOfMemory } from "../parallel/memory_limit.ts";
import { type Case, type CaseInput, parseCase } from "../case/case.ts";
import { Simulation } from "../simulation/simulation.ts";
import type { SurfaceFields } from "../simulation/tension/measures.ts";
import { Audit, type Warning } from "../simulation/warnings/audit.ts";
import { InputError, RunError } from "../std/errors.ts";
import type { TopologyEvent } from "../topology/change.ts";
import type { Criterion } from "../topology/contact/criteria.ts";
import { rowTime } from "./schedule.ts";

/** What can be read from a simulation. */
export interface SimulationView {
  readonly time: number;
  readonly steps: number;
  /** The fronts. */
  readonly bodies: readonly Body[];
  fields(): Fields;
  /** For each body, `coverage` and `surface_tension` at its vertices, where they vary. */
  surfaceFields(): SurfaceFields[];
  /** The present rows of `series.csv` and `bodies.csv`. */
  measure(): { series: Record<string, number>; bodies: Record<string, number>[] };
  /** Covers the velocity, the pressure and the fronts. */
  stateHash(): string;
}

/** A simulation that a script steps. Close it, or its threads keep the script alive. */
export interface SimulationHandle extends SimulationView, Disposable {
  /** Whether it has reached `time.end`. */
  readonly done: boolean;
  /** The reasons so far to doubt the results, as `pinchoff run` finds them. None is printed. */
  readonly warnings: readonly Warning[];
  /**
   * Takes one step, the same that `pinchoff run` takes, but not past `until`. A time under a
   * twentieth of a step ahead is reached by extrapolation, which does not count as a step.
   */
  step(until?: number): TopologyEvent[];
  close(): void;
}

export interface SimulationOptions {
  /** Default: 1. The results do not depend on it. */
  threads?: number;
  /** Decides whether a contact merges or breaks. */
  criterion?: Criterion;
}

/** As a share of a step. */
const NEAR_ROW = 0.5;

class Handle implements SimulationHandle {
  readonly #simulation: Simulation;
  readonly #setup: Case;
  readonly #audit: Audit;
  #nextRow = 1;
  #lastStep = Infinity;
  #closed = false;

  constructor(simulation: Simulation, setup: Case) {
    this.#simulation = simulation;
    this.#setup = setup;
    this.#audit = new Audit(simulation, setup);
    this.#audit.follow([], simulation.observe());
  }

  get warnings(): Warning[] {
    return structuredClone(this.#audit.record.warnings);
  }

  get time(): number {
    return this.#simulation.time;
  }

  get steps(): number {
    return this.#simulation.steps;
  }

  get done(): boolean {
    return this.time >= this.#setup.time.end;
  }

  /** Copies, which a script may keep or change. */
  get bodies(): Body[] {
    return this.#simulation.bodies.map(({ id, positions, triangles }) => (
      { id, positions: positions.slice(), triangles: triangles.slice() }
    ));
  }

  fields(): Fields {
    return this.#open().fields();
  }

  surfaceFields(): SurfaceFields[] {
    return this.#simulation.surfaceFields();
  }

  measure(): ReturnType<SimulationView["measure"]> {
    return this.#open().measure();
  }

  stateHash(): string {
    return this.#open().stateHash();
  }

  step(until = Infinity): TopologyEvent[] {
    if (this.done) throw new InputError(`Cannot step past time.end, which is ${this.time}`);
    if (!(until > this.time)) throw new InputError(`Cannot step from t = ${this.time} to ${until}`);
    const { time, steps } = this, events = this.#open().step(this.#nextStop(until));
    if (this.steps > steps) this.#lastStep = this.time - time;
    const isRow = this.time === rowTime(this.#nextRow, this.#setup);
    this.#audit.follow(events, isRow ? this.#simulation.observe() : undefined);
    return events;
  }

  /** The next row or `until`. A script writes no rows, so one that is near its own times gives way. */
  #nextStop(until: number): number {
    const { time: { end }, output: { every } } = this.#setup;
    const near = NEAR_ROW * Math.min(every, this.#lastStep);
    const row = (): number => rowTime(this.#nextRow, this.#setup);
    while (row() < end && row() <= this.time + near) this.#nextRow++;
    return until < end && until < row() + near ? until : row();
  }

  close(): void {
    if (!this.#closed) this.#simulation.close();
    this.#closed = true;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #open(): Simulation {
    if (this.#closed) throw new RunError("The simulation has been closed");
    return this.#simulation;
  }
}

/** The options of a script, checked, as `Simulation.create` takes them. */
export function startOptions({ threads = 1, criterion }: SimulationOptions, ranks?: Communicator) {
  if (!Number.isInteger(threads) || threads < 1) {
    throw new InputError(`threads must be a whole number, 1 or more, not ${threads}`);
  }
  return {
    threads,
    criterion,
    loadMesh,
    ranks,
    memoryLimit: ranks?.memoryLimit ?? shareOfMemory(),
  };
}

/** The mesh readers take long to load, and most cases have no mesh. */
async function loadMesh(file: string): Promise<Surface> {
  return (await import("../formats/meshes/read_mesh.ts")).readMesh(file);
}

/** Checks a case and starts it. Nothing is written to disk. */
export async function simulate(
  input: CaseInput,
  options: SimulationOptions = {},
): Promise<SimulationHandle> {
  const setup = await parseCase(input);
  return new Handle(await Simulation.create(setup, startOptions(options)), setup);
}
