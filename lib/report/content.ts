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
  /** A sentence for each reason to doubt the results. */
  warnings?: string[];
  /** Lists that stand side by side at the top, such as the set-up. */
  cards?: Card[];
  checks?: CheckRow[];
  /** A sentence for each way in which the run left its golden. */
  goldenFailures?: string[];
  plots?: Plot[];
  tables?: Table[];
  /** Each gets a strip of shapes and slices, and a 3D view. */
  runs?: RunView[];
  /** Runs whose last shapes are drawn side by side, to one scale. */
  gallery?: { normal: Axis; runs: { label: string; folder: string }[] };
}

export interface Card {
  title: string;
  entries: [name: string, value: string][];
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
  note?: string;
  /** In place of a key for each curve. */
  legend?: LegendKey[];
  /** Tinted rectangles beneath the curves. An infinite bound reaches the frame. */
  regions?: Region[];
  /** Upright lines at places along x, such as the times of events. */
  marks?: { label: string; colour: string; x: number[] }[];
  /** Twice as wide as the others. */
  large?: boolean;
}

export interface Region {
  x: [number, number];
  y: [number, number];
  colour: string;
}

export interface PlotAxis {
  label: string;
  log?: boolean;
  /** The axis spans at least this much, so that round-off is not magnified. */
  leastSpan?: number;
  /** Values that the axis must reach, beside those of the curves. */
  include?: number[];
  /** Names for the values 0, 1, 2, … */
  categories?: string[];
}

export interface LegendKey {
  label: string;
  /** Sets the look: ours in colour, the golden as a pale band beneath, a reference dashed. */
  role: "ours" | "golden" | "reference";
  /** Defaults to "line"; a curve of one point is drawn as a point, unless it is of bars. */
  style?: "line" | "points" | "both" | "steps" | "bars";
  /** As in CSS. By default, each curve of a role has the next colour. */
  colour?: string;
  /** The number of a pattern of dashes; 0 is solid. */
  dash?: number;
  /** The number of a shape for the points; 0 is a circle. */
  marker?: number;
}

export interface Curve extends LegendKey {
  x: number[];
  /** A value that is not finite leaves a gap. */
  y: number[];
  /** Half the height of an error bar at each point, such as a check's bound. */
  error?: number[];
  /** A word to write beside each point. */
  tags?: string[];
  /** The width of bars, along x. */
  width?: number;
}

export interface Table {
  title: string;
  columns: string[];
  rows: Cell[][];
  note?: string;
  /** A swatch before each row, as in CSS. */
  colours?: string[];
  /** A table comes after the plots, unless it is "first"; a "folded" one opens on a click. */
  place?: "first" | "folded";
}

/** The fronts at one time. */
export interface Frame {
  time: number;
  bodies: FrameBody[];
}

export interface FrameBody extends Body {
  /** A value for each vertex. */
  speed?: ArrayLike<number>;
  /** The same, of surfactant. */
  coverage?: ArrayLike<number>;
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
  /** The fields to slice, if the run's snapshots hold them. */
  fields?: FieldName[];
}

export type FieldName = "velocity" | "pressure";

export type Axis = "x" | "y" | "z";
