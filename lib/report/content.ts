/** What a report says. Every string is plain text: the writer escapes it. */
import type { Body } from "../mesh/surface.ts";

export interface Report {
  title: string;
  /** Lines under the title, such as `{ Tier: "quick", Threads: "2" }`. */
  facts?: Record<string, string>;
  /** Whether its checks speak of "the paper", which is then cited under the title. */
  citesPaper?: boolean;
  cases: CaseReport[];
}

export interface CaseReport {
  name: string;
  /** The question that the case asks. Blank lines separate paragraphs. */
  description?: string;
  /** The two verdicts. A run that nobody judged has neither. */
  physics?: PhysicsVerdict;
  golden?: GoldenVerdict;
  /** Why the case could not be run or judged. */
  error?: string;
  /** Such as `{ Steps: "612", "Blessed because": "..." }`. */
  facts?: Record<string, string>;
  checks?: CheckRow[];
  /** A sentence for each way in which the run left its golden. */
  goldenFailures?: string[];
  plots?: Plot[];
  tables?: Table[];
  /** Each gets a strip of shapes and slices, and a 3D view. */
  runs?: RunView[];
}

export type PhysicsVerdict = "pass" | "fail" | "deviates";
export type GoldenVerdict = "identical" | "close" | "fail";

/** Numbers are rounded for display; strings are shown as they are. */
export type Cell = number | string;

export interface CheckRow {
  name: string;
  value: Cell;
  reference: Cell;
  /** Such as "within 3%". */
  bound: string;
  source: string;
  /** Absent for a figure that is reported beside its reference but not judged. */
  verdict?: PhysicsVerdict;
  /** Such as why a miss is marked `deviates`. */
  note?: string;
}

export interface Plot {
  title: string;
  x: PlotAxis;
  y: PlotAxis;
  curves: Curve[];
}

export interface PlotAxis {
  label: string;
  log?: boolean;
}

export interface Curve {
  label: string;
  /** Sets the look: ours in colour, the golden as a pale band beneath, a reference dashed. */
  role: "ours" | "golden" | "reference";
  x: number[];
  /** A value that is not finite leaves a gap. */
  y: number[];
  /** Defaults to "line"; a curve of one point is always drawn as a point. */
  style?: "line" | "points" | "both";
  /** Half the height of an error bar at each point, such as a check's bound. */
  error?: number[];
}

export interface Table {
  title: string;
  columns: string[];
  rows: Cell[][];
  note?: string;
}

/** The fronts at one time. */
export interface Frame {
  time: number;
  bodies: FrameBody[];
}

export interface FrameBody extends Body {
  /** A value for each vertex. */
  speed?: ArrayLike<number>;
}

export interface RunView {
  /** Tells the runs of one case apart. */
  label?: string;
  /** A run's folder, whose `front.pvd` and `events.csv` are read, or frames held in memory. */
  source: string | Frame[];
  /** The strip shows the frame nearest to each. Defaults to evenly spread frames. */
  keyTimes?: { time: number; label?: string }[];
  /** The axis normal to the slices, which is also the line of sight. Defaults to "z". */
  normal?: Axis;
  /** What the pictures count time from, such as contact. Key times stay in the run's own time. */
  timeOrigin?: { time: number; label: string };
}

export type Axis = "x" | "y" | "z";
