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

/** Units of fluid mechanics that mathjs lacks. Stokes are here to be told apart from poise. */
const MORE_UNITS: Record<string, string> = {
  P: "0.1 Pa s",
  poise: "0.1 Pa s",
  cP: "0.001 Pa s",
  centipoise: "0.001 Pa s",
  St: "1e-4 m^2/s",
  cSt: "1e-6 m^2/s",
  micron: "1e-6 m",
};

/** Spells typeset text, as pasted from a paper, in ASCII. */
function toAscii(text: string): string {
  return text
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, "^($&)")
    .normalize("NFKC")
    .replace(/[−–]/g, "-")
    .replace(/[·⋅]/g, " ")
    .replaceAll("×", "*")
    .replaceAll("**", "^")
    .replaceAll("μ", "u")
    .replaceAll("π", "pi")
    .replace(/\s/g, " ");
}

export async function loadAlgebra(): Promise<Algebra> {
  // The one-file build loads in half the time of the package's thousand modules.
  const math: MathJsInstance = (await import("mathjs/lib/browser/math.js")).default;
  return {
    parse: (text) => math.parse(toAscii(text)),
    unit(name) {
      const added = Object.hasOwn(MORE_UNITS, name);
      if (!added && (name in Object.prototype || !math.Unit.isValuelessUnit(name))) return;
      const { value, dimensions } = math.unit(added ? MORE_UNITS[name] : `1 ${name}`);
      const [mass, length, time, current, temperature, light, amount, _angle, bits] = dimensions;
      if (current || temperature || light || amount || bits) return;
      return { value, dimension: [mass, length, time] };
    },
  };
}
