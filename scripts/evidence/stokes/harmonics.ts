/** Spherical harmonics on a grid of rings (θ, at Gauss's nodes) and meridians (φ, evenly spaced). */
import { gaussRule } from "./quadrature.ts";

/** A function and its derivatives at the grid's points, ring by ring, and its value at θ = 0. */
export type Expansion = Record<"value" | "θ" | "φ" | "θθ" | "θφ" | "φφ", Float64Array> & {
  pole: number;
};

/** An associated Legendre function of unit norm, and its derivatives by θ, at each ring. */
interface Legendre {
  degree: number;
  value: Float64Array;
  slope: Float64Array;
  bend: Float64Array;
}

function legendre(m: number, highest: number, angles: Float64Array): Legendre[] {
  const functions: Legendre[] = [];
  let first = Math.SQRT1_2;
  for (let n = 1; n <= m; n++) first *= Math.sqrt(1 + 0.5 / n);
  let value = angles.map((θ) => first * Math.sin(θ) ** m), below = angles.map(() => 0);
  const link = (l: number): number => Math.sqrt((l * l - m * m) / (4 * l * l - 1));
  for (let l = m; l <= highest; l++) {
    const slope = angles.map((θ, j) =>
      (l * Math.cos(θ) * value[j] - (2 * l + 1) * link(l) * below[j]) / Math.sin(θ)
    );
    const bend = angles.map((θ, j) =>
      ((m / Math.sin(θ)) ** 2 - l * (l + 1)) * value[j] - slope[j] / Math.tan(θ)
    );
    functions.push({ degree: l, value, slope, bend });
    const above = angles.map((θ, j) => (Math.cos(θ) * value[j] - link(l) * below[j]) / link(l + 1));
    [below, value] = [value, above];
  }
  return functions;
}

export class SphereGrid {
  readonly θ: Float64Array;
  readonly φ: Float64Array;
  /** Of each ring, in an integral over θ. */
  readonly widths: Float64Array;
  private readonly weights: Float64Array;
  private readonly orders: Legendre[][];

  /** Both counts are even. Two thirds of the modes are kept, against aliasing. */
  constructor(readonly rings: number, readonly meridians: number) {
    const rule = gaussRule(rings);
    this.θ = Float64Array.from(rule, ({ at }) => Math.acos(at));
    this.φ = Float64Array.from(
      { length: meridians },
      (_, k) => 2 * Math.PI * (k + 0.5) / meridians,
    );
    this.weights = Float64Array.from(rule, ({ weight }) => weight);
    this.widths = this.weights.map((weight, j) => weight / Math.sin(this.θ[j]));
    this.orders = Array.from(
      { length: Math.floor(meridians / 3) + 1 },
      (_, m) => legendre(m, Math.floor(2 * rings / 3), this.θ),
    );
  }

  /** The `values` lie on `source`: this grid, or one with the same meridians and fewer rings. */
  expand(values: Float64Array, source: SphereGrid = this): Expansion {
    const count = this.rings * this.meridians;
    const [value, θ, φ, θθ, θφ, φφ] = Array.from({ length: 6 }, () => new Float64Array(count));
    const expansion = { value, θ, φ, θθ, θφ, φφ, pole: 0 };
    this.orders.forEach((_, m) => {
      this.addWave(expansion, values, source, m, 0);
      if (m > 0) this.addWave(expansion, values, source, m, Math.PI / 2);
    });
    return expansion;
  }

  /** Adds the part of `values` that goes as cos(mφ − phase). */
  private addWave(
    sum: Expansion,
    values: Float64Array,
    source: SphereGrid,
    m: number,
    phase: number,
  ): void {
    const { rings, meridians } = this;
    const wave = this.φ.map((φ) => Math.cos(m * φ - phase));
    const waveSlope = this.φ.map((φ) => -m * Math.sin(m * φ - phase));
    const amplitudes = source.weights.map((weight, j) => {
      let total = 0;
      for (let k = 0; k < meridians; k++) total += values[j * meridians + k] * wave[k];
      return weight * total * (m === 0 ? 1 : 2) / meridians;
    });
    const [value, slope, bend] = Array.from({ length: 3 }, () => new Float64Array(rings));
    for (const [n, given] of source.orders[m].entries()) {
      const mode = this.orders[m][n];
      let coefficient = 0;
      for (let j = 0; j < source.rings; j++) coefficient += amplitudes[j] * given.value[j];
      for (let j = 0; j < rings; j++) {
        value[j] += coefficient * mode.value[j];
        slope[j] += coefficient * mode.slope[j];
        bend[j] += coefficient * mode.bend[j];
      }
      if (m === 0) sum.pole += coefficient * Math.sqrt(mode.degree + 0.5);
    }
    for (let j = 0, at = 0; j < rings; j++) {
      for (let k = 0; k < meridians; k++, at++) {
        sum.value[at] += value[j] * wave[k];
        sum.θ[at] += slope[j] * wave[k];
        sum.θθ[at] += bend[j] * wave[k];
        sum.φ[at] += value[j] * waveSlope[k];
        sum.θφ[at] += slope[j] * waveSlope[k];
        sum.φφ[at] -= m * m * value[j] * wave[k];
      }
    }
  }
}
