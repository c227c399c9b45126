/**
 * Implicit diffusion among the triangles of a moving front, d(AΓ)/dt = −L Γ. Across an edge flows
 *
 *     2 D (Γ − Γ') / (cot α + cot β),
 *
 * with α and β the angles that face it: its length over the distance between the circumcentres.
 */
import { faceOf } from "../../mesh/connectivity.ts";
import { oppositesOrSelf } from "../../mesh/ends/seams.ts";
import type { Surface } from "../../mesh/surface.ts";
import { facingCotangents, totalOf } from "../densities.ts";

/** Between equilateral triangles cot α + cot β is 1.15. It is 0 if they share their circumcentre. */
const LEAST_RESISTANCE = 0.2;
/** In areas of the front. This much D dt evens it out, and more would only cost digits. */
const MOST_SPREAD = 100;
/** The residual that is left, as a share of the first, or of `LARGE_CHANGE` of the amounts. */
const TOLERANCE = 1e-3;
const LARGE_CHANGE = 0.01;
const ROUND_OFF = 1e-14;
const MOST_ITERATIONS = 10_000;
/** Both stages of Alexander's (1977) L-stable scheme of second order solve for this share of dt. */
const STAGE = 1 - Math.SQRT1_2;

/** Lifts negative amounts to 0, in place, at the cost of the triangles that have gained. */
function keepPositive(amounts: Float64Array, before: Float64Array): Float64Array {
  let deficit = 0, gains = 0;
  for (let face = 0; face < amounts.length; face++) {
    if (amounts[face] < 0) deficit -= amounts[face];
    else if (amounts[face] > before[face]) gains += amounts[face] - before[face];
  }
  const share = deficit < gains ? deficit / gains : 1;
  for (let face = 0; deficit > 0 && face < amounts.length; face++) {
    const gain = amounts[face] - before[face];
    amounts[face] = Math.max(0, gain > 0 ? amounts[face] - share * gain : amounts[face]);
  }
  return amounts;
}

/** The operator dt L. Whatever leaves one triangle enters the next, however roughly Γ is solved. */
export class Diffusion {
  /** Across each half-edge: the triangle, and dt times the conductance. */
  readonly #neighbours: Int32Array;
  readonly #conductances: Float64Array;

  /** `spreads` is D dt on each triangle. */
  constructor(surface: Surface, areas: Float64Array, spreads: Float64Array) {
    const opposite = oppositesOrSelf(surface), facing = facingCotangents(surface, areas);
    const most = MOST_SPREAD * totalOf(areas);
    const neighbours = this.#neighbours = new Int32Array(opposite.length);
    const conductances = this.#conductances = facing;
    for (let h = 0; h < opposite.length; h++) {
      const back = opposite[h], own = faceOf(h), across = neighbours[h] = faceOf(back);
      if (back === h) conductances[h] = 0;
      if (back <= h) continue;
      const resistance = facing[h] + facing[back];
      const spread = Math.min(most, (spreads[own] + spreads[across]) / 2);
      conductances[h] = conductances[back] = 2 * spread /
        (resistance > LEAST_RESISTANCE ? resistance : LEAST_RESISTANCE);
    }
  }

  /** `amounts` after dt by backward Euler, on triangles that end with these areas. */
  predict(amounts: Float64Array, areas: Float64Array): Float64Array {
    const coverage = this.#solve(amounts, areas, 1, amounts);
    return keepPositive(this.#drained(amounts, coverage, 1), amounts);
  }

  /** The same to second order, while the areas go from `first` to `last`. */
  advance(amounts: Float64Array, first: Float64Array, last: Float64Array): Float64Array {
    const early = new Float64Array(first.length);
    for (let at = 0; at < early.length; at++) {
      early[at] = first[at] + STAGE * (last[at] - first[at]);
    }
    const coverage = this.#solve(amounts, early, STAGE, amounts);
    const rest = this.#drained(amounts, coverage, 1 - STAGE);
    const guess = this.#drained(amounts, coverage, STAGE);
    return keepPositive(this.#drained(rest, this.#solve(rest, last, STAGE, guess), STAGE), amounts);
  }

  /** `amounts` after they have drifted for dt up a `potential`, at the speed D ∇ potential. */
  drift(amounts: Float64Array, areas: Float64Array, potential: Float64Array): Float64Array {
    const result = amounts.slice();
    for (let h = 0; h < this.#neighbours.length; h++) {
      const from = faceOf(h), to = this.#neighbours[h], rise = potential[to] - potential[from];
      if (!(rise > 0 && areas[from] > 0)) continue;
      const moved = amounts[from] * Math.min(1 / 4, this.#conductances[h] * rise / areas[from]);
      result[from] -= moved;
      result[to] += moved;
    }
    return result;
  }

  /** amounts − share · dt L Γ. */
  #drained(amounts: Float64Array, coverage: Float64Array, share: number): Float64Array {
    const result = new Float64Array(amounts.length);
    for (let at = 0; at < result.length; at++) {
      result[at] = amounts[at] -
        share * outflow(this.#neighbours, this.#conductances, coverage, at);
    }
    return result;
  }

  /** Γ of (A + share · dt L) Γ = amounts, by conjugate gradients from the amounts `guess`. */
  #solve(amounts: Float64Array, areas: Float64Array, share: number, guess: Float64Array) {
    const neighbours = this.#neighbours, conductances = this.#conductances, count = areas.length;
    const [coverage, residual, direction, image, inverse] = Array.from(
      { length: 5 },
      () => new Float64Array(count),
    );
    let size = 0, product = 0, error = 0;
    for (let at = 0; at < count; at++) coverage[at] = areas[at] > 0 ? guess[at] / areas[at] : 0;
    for (let at = 0, h = 0; at < count; at++, h += 3) {
      const diagonal = areas[at] +
        share * (conductances[h] + conductances[h + 1] + conductances[h + 2]);
      const left = amounts[at] - areas[at] * coverage[at] -
        share * outflow(neighbours, conductances, coverage, at);
      inverse[at] = diagonal > 0 ? 1 / diagonal : 0;
      residual[at] = left;
      direction[at] = left * inverse[at];
      product += left * direction[at];
      error += left * left;
      size += amounts[at] * amounts[at];
    }
    const target = TOLERANCE * TOLERANCE * Math.min(error, LARGE_CHANGE * LARGE_CHANGE * size) +
      ROUND_OFF * ROUND_OFF * size;
    for (let pass = 0; error > target && product > 0 && pass < MOST_ITERATIONS; pass++) {
      let curvature = 0, nextProduct = 0;
      for (let at = 0; at < count; at++) {
        image[at] = areas[at] * direction[at] +
          share * outflow(neighbours, conductances, direction, at);
        curvature += direction[at] * image[at];
      }
      const step = product / curvature;
      error = 0;
      for (let at = 0; at < count; at++) {
        const left = residual[at] -= step * image[at];
        coverage[at] += step * direction[at];
        nextProduct += left * left * inverse[at];
        error += left * left;
      }
      const turn = nextProduct / product;
      for (let at = 0; at < count; at++) {
        direction[at] = residual[at] * inverse[at] + turn * direction[at];
      }
      product = nextProduct;
    }
    return coverage;
  }
}

function outflow(
  neighbours: Int32Array,
  weights: Float64Array,
  values: Float64Array,
  face: number,
) {
  const own = values[face], h = 3 * face;
  return weights[h] * (own - values[neighbours[h]]) +
    weights[h + 1] * (own - values[neighbours[h + 1]]) +
    weights[h + 2] * (own - values[neighbours[h + 2]]);
}
