/**
 * The error of a result, from its values on three grids: Richardson's extrapolation and Roache's
 * grid convergence index, for any ratios of the cells (Celik et al., J. Fluids Eng. 130, 2008).
 *
 * With f = f₀ + C hᵖ on cells h₁ < h₂ < h₃, and r₂₁ = h₂/h₁, r₃₂ = h₃/h₂:
 *
 *   (f₃ − f₂)/(f₂ − f₁) = r₂₁ᵖ (r₃₂ᵖ − 1)/(r₂₁ᵖ − 1),   f₀ = f₁ + (f₁ − f₂)/(r₂₁ᵖ − 1)
 */

/** Of the solver in one fluid. */
const FORMAL_ORDER = 2;
/** An observed order outside these is no sign of the asymptotic range. */
export const TRUSTED_ORDERS = [0.5, 3];
/** Roache's factors of safety: with an order that is observed, and with one that is assumed. */
const SAFETY = { observed: 1.25, assumed: 3 };
const LARGEST_ORDER = 50;

export interface Sample {
  cell: number;
  value: number;
}

export interface Estimate {
  /** Only the first two mean that the result has converged. */
  trend:
    | "unchanged"
    | "converging"
    | "two grids"
    | "too slow"
    | "too fast"
    | "oscillating"
    | "diverging";
  order?: number;
  extrapolated?: number;
  /** Half the width of the error band, which is centred on the finest grid's value. */
  band?: number;
}

export function hasConverged({ trend }: Estimate): boolean {
  return trend === "converging" || trend === "unchanged";
}

/** The right side of the equation rises with p, so bisection finds its one root. */
function observedOrder(ratio: number, r21: number, r32: number): number {
  const model = (p: number): number =>
    Math.expm1(p * Math.log(r32)) / -Math.expm1(-p * Math.log(r21));
  let [low, high] = [-LARGEST_ORDER, LARGEST_ORDER + 1];
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (model(middle) < ratio) low = middle;
    else high = middle;
  }
  return Math.min(low, LARGEST_ORDER);
}

/** From the three finest of two or more grids. A difference under `roundOff` is none. */
export function estimateError(samples: Sample[], roundOff = 0): Estimate {
  const [fine, medium, coarse] = samples.toSorted((a, b) => a.cell - b.cell);
  const [change, r21] = [medium.value - fine.value, medium.cell / fine.cell];
  const errorAt = (order: number): number => change / (r21 ** order - 1);
  if (!coarse) {
    return { trend: "two grids", band: SAFETY.assumed * Math.abs(errorAt(FORMAL_ORDER)) };
  }
  const values = [fine.value, medium.value, coarse.value];
  const range = Math.max(...values) - Math.min(...values);
  if (range <= roundOff) return { trend: "unchanged", extrapolated: fine.value, band: roundOff };
  const ratio = change === 0 ? Infinity : (coarse.value - medium.value) / change;
  if (ratio < 0) return { trend: "oscillating", band: SAFETY.assumed * range };
  const order = observedOrder(ratio, r21, coarse.cell / medium.cell);
  if (order <= 1e-9) return { trend: "diverging" };
  if (order < TRUSTED_ORDERS[0]) {
    return { trend: "too slow", order, band: SAFETY.assumed * Math.abs(errorAt(order)) };
  }
  if (order > TRUSTED_ORDERS[1]) {
    // The two finest may agree by chance, so the coarsest has a say.
    const fromCoarse = range / ((coarse.cell / fine.cell) ** FORMAL_ORDER - 1);
    return { trend: "too fast", order, band: SAFETY.assumed * fromCoarse };
  }
  const error = errorAt(order);
  const band = SAFETY.observed * Math.abs(error);
  return { trend: "converging", order, extrapolated: fine.value - error, band };
}
