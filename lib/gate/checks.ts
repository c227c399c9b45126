/** What a case's `checks.ts` is written against. Only types: it imports nothing when it runs. */
import type { SimulationView } from "../run/handle.ts";
import type { EventRow } from "../formats/csv_table.ts";
import type { Case } from "../case/case.ts";
import type { Row } from "../simulation/diagnostics.ts";
import type { Cell, Frame, Plot, RunView, Table } from "../report/content.ts";

export type Tier = "quick" | "paper";

export type { Row };

/** The default export of a case's `checks.ts`. */
export interface Validation {
  /** The named runs of each tier. Defaults to `{ quick: { main: {} } }`. */
  runs?: Partial<Record<Tier, Record<string, RunSettings>>>;
  /** Judges the physics. Called once more on the golden's numbers, to draw its curves. */
  check(judge: Judge, runs: Record<string, FinishedRun>, tier: Tier): void | Promise<void>;
}

export interface RunSettings {
  /** Defaults to `case.toml`, beside `checks.ts`. */
  file?: string;
  /** `KEY=VALUE`, as for `--set`. */
  set?: string[];
  /** Extra numbers to record at each series row, in `observed.csv`. */
  observe?(simulation: SimulationView, setup: Case): Row;
  /** Asked at each series row, with the events so far. True ends the run before `time.end`. */
  stop?(simulation: SimulationView, events: EventRow[]): boolean;
  /** In place of a flow: makes the rows of `table.csv`. */
  tabulate?(): Row[] | Promise<Row[]>;
  /** From this time on the golden gates volume, events and peaks, not each value. */
  chaoticAfter?: number;
  /** Golden tolerances by column, in place of the defaults. */
  tolerances?: Record<string, Tolerance>;
  /** Roughly its CPU time. Long runs start first, and weigh more in the time left. */
  seconds?: number;
}

/** `a` is close to the golden's `b` when |a - b| <= atol + rtol |b|. A missing part is zero. */
export interface Tolerance {
  atol?: number;
  rtol?: number;
}

/** The files of a run. A list is empty where the run has no such file. */
export interface FinishedRun {
  folder: string;
  series: Row[];
  bodies: Row[];
  events: EventRow[];
  observed: Row[];
  table: Row[];
  /** With the probe's name as a text in `probe`. */
  probes?: Row<number | string>[];
  /** With the wall's name as a text in `wall`. */
  wallForces?: Row<number | string>[];
  summary: Record<string, unknown>;
}

/** Every bound that is given must hold. NaN meets none. */
export interface Bound {
  /** The value that the source gives. It is shown beside a bound only if that encloses it. */
  reference?: Cell;
  source: string;
  /** A share of `reference`: 0.03 is 3%. */
  within?: number;
  /** A distance from `reference`. */
  plusMinus?: number;
  atLeast?: number;
  atMost?: number;
  above?: number;
  below?: number;
  equals?: Cell | boolean;
  /** For a time: when its run ends, on the same clock. A bound that reaches past that fails. */
  runEnds?: number;
  /** A studied miss, which holds only in this range. The case's README must name the check. */
  deviates?: { between: [number, number]; because: string };
}

export interface Judge {
  check(name: string, value: Cell | boolean, bound: Bound): void;
  /** Shows a figure beside its reference, without a verdict. */
  report(name: string, value: Cell | boolean, against: Bound): void;
  plot(plot: Plot): void;
  table(table: Table): void;
  /** Draws the fronts of a run, or any others, nearest to the key times. */
  outline(
    fronts: FinishedRun | Frame[],
    keyTimes?: RunView["keyTimes"],
    /** The captions count from this time. The key times stay those of the run. */
    timeOrigin?: { time: number; label: string },
  ): void;
}
