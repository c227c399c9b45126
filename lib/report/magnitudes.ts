/** How large each quantity of some runs is by nature, and so its unit and its round-off. */
import { max } from "d3-array";
import type { RunData } from "../run/read_run.ts";
import { fitUnit, NO_UNIT, type Quantity, type Unit } from "./units.ts";

/** Of a quantity's natural size. Sums over a mesh and a grid are no more exact than this. */
const ROUND_OFF = 1e-9;

export interface Magnitudes {
  /** The unit for values of a size. Times and lengths have one unit each, whatever their size. */
  unit(quantity: Quantity | undefined, size?: number): Unit;
  /** A smaller difference is round-off. */
  leastSpan(quantity: Quantity | undefined): number;
}

const COLUMN_QUANTITIES: [RegExp, Quantity][] = [
  [/^time/, "time"],
  [/centroid_|extent_|diameter$/, "length"],
  [/velocity_|speed$/, "velocity"],
  [/area$|surfactant$/, "area"],
  [/volume/, "volume"],
  [/energy$/, "energy"],
  [/momentum_/, "momentum"],
  [/force_/, "force"],
  [/pressure$/, "pressure"],
];

/** Undefined for a pure number. */
export function quantityOfColumn(column: string): Quantity | undefined {
  return COLUMN_QUANTITIES.find(([pattern]) => pattern.test(column))?.[1];
}

export function largestSize(values: number[]): number {
  return max(values.filter(Number.isFinite), Math.abs) ?? 0;
}

function naturalSizes({ case: { domain, fluid, time }, series, scales }: RunData) {
  const length = scales?.diameter ?? Math.min(...domain.max.map((high, k) => high - domain.min[k]));
  const density = Math.max(fluid.continuous.density, fluid.disperse.density);
  const viscosity = Math.max(fluid.continuous.viscosity, fluid.disperse.viscosity);
  const peak = (column: string): number => largestSize(series.map((row) => row[column]));
  const tension = peak("surface_energy") / peak("area") || 0;
  const acceleration = Math.hypot(...fluid.gravity);
  // A drop at rest has no speed, but its surface tension or its weight could give it one.
  const capillary = Math.min(Math.sqrt(tension / density / length), tension / viscosity) || 0;
  const velocity = Math.max(peak("max_speed"), capillary, Math.sqrt(acceleration * length));
  const pressure = Math.max(density * velocity ** 2, tension / length);
  return {
    length,
    time: time.end,
    velocity,
    acceleration,
    area: length ** 2,
    volume: length ** 3,
    density,
    viscosity,
    tension,
    pressure,
    force: pressure * length ** 2,
    momentum: density * velocity * length ** 3,
    energy: pressure * length ** 3,
  } satisfies Record<Quantity, number>;
}

export function magnitudesOf(runs: RunData[]): Magnitudes {
  const sizes = runs.map(naturalSizes);
  const natural = (quantity: Quantity): number => max(sizes, (run) => run[quantity]) ?? 0;
  const haveUnits = runs.every((run) => run.hasUnits);
  return {
    unit(quantity, size) {
      if (!haveUnits || !quantity) return NO_UNIT;
      const isShared = quantity === "time" || quantity === "length";
      const isTold = size !== undefined && Math.abs(size) > ROUND_OFF * natural(quantity);
      return fitUnit(quantity, isTold && !isShared ? size : natural(quantity));
    },
    leastSpan: (quantity) => ROUND_OFF * (quantity ? natural(quantity) : 1),
  };
}
