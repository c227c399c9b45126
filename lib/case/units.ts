/** Dimensions, and the parser and units of mathjs, which is loaded only when a case needs it. */
import type { MathJsInstance, MathNode } from "mathjs";

/** The powers of mass, length and time. */
export type Dimension = readonly [number, number, number];

export const DIMENSIONS = {
  "number": [0, 0, 0],
  "length": [0, 1, 0],
  "time": [0, 0, 1],
  "velocity": [0, 1, -1],
  "acceleration": [0, 1, -2],
  "density": [1, -3, 0],
  "dynamic viscosity": [1, -1, -1],
  "kinematic viscosity": [0, 2, -1],
  "surface tension": [1, 0, -2],
  "pressure": [1, -1, -2],
  "force": [1, 1, -2],
  "mass": [1, 0, 0],
} as const satisfies Record<string, Dimension>;

export type Kind = keyof typeof DIMENSIONS;

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return a.every((power, index) => Math.abs(power - b[index]) < 1e-9);
}

/** Such as "a density (kg m^-3)". */
export function describeDimension(dimension: Dimension): string {
  const symbols = ["kg", "m", "s"]
    .map((unit, index) => dimension[index] === 1 ? unit : `${unit}^${dimension[index]}`)
    .filter((_, index) => dimension[index] !== 0).join(" ");
  if (symbols === "") return "a pure number";
  const kind = Object.entries(DIMENSIONS).find(([, known]) => sameDimension(known, dimension))?.[0];
  if (kind === undefined) return `a quantity in ${symbols}`;
  return `${kind.startsWith("a") ? "an" : "a"} ${kind} (${symbols})`;
}

export interface Algebra {
  parse(text: string): MathNode;
  /** The size of a mechanical unit in SI, if the name is one. */
  unit(name: string): { value: number; dimension: Dimension } | undefined;
}

/** Units and spellings of fluid mechanics that mathjs lacks, by their sizes. */
const MORE_UNITS = new Map(
  Object.entries({
    "0.1 Pa s": ["P", "poise", "Poise"],
    "0.001 Pa s": ["cP", "cp", "cPs", "cps", "centipoise", "mPas"],
    "1 Pa s": ["Pas"],
    "1e-6 Pa s": ["uPas"],
    "1 N s": ["Ns"],
    "0.001 N s": ["mNs"],
    // Stokes are here to be told apart from poise.
    "1e-4 m^2/s": ["St", "stokes"],
    "1e-6 m^2/s": ["cSt", "cst", "centistokes"],
    "1e-6 m": ["micron", "microns"],
    "1e-5 N": ["dynes"],
    "0.001 s": ["msec"],
    "1e-6 s": ["usec"],
    "1 cycle": ["rev"],
    "1 cycle/minute": ["rpm", "RPM"],
  }).flatMap(([size, names]) => names.map((name) => [name, size])),
);

export async function loadAlgebra(): Promise<Algebra> {
  // The one-file build loads in half the time of the package's thousand modules.
  const math: MathJsInstance = (await import("mathjs/lib/browser/math.js")).default;
  return {
    parse: (text) => math.parse(text),
    unit(name) {
      const added = MORE_UNITS.get(name);
      if (!added && (name in Object.prototype || !math.Unit.isValuelessUnit(name))) return;
      const { value, dimensions } = math.unit(added ?? `1 ${name}`);
      const [mass, length, time, current, temperature, light, amount, _angle, bits] = dimensions;
      if (current || temperature || light || amount || bits) return;
      return { value, dimension: [mass, length, time] };
    },
  };
}
