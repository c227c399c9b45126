import type { Surface } from "../../mod.ts";

/**
 * The amplitude ε of r = R (1 + ε P₂(cos θ)) about the x axis, to first order, from the second
 * moments of the volume about the origin. Each triangle spans a tetrahedron with the origin.
 */
export function modeAmplitude({ positions, triangles }: Surface): number {
  const moments = [0, 0, 0];
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => positions.subarray(3 * triangles[first + corner]));
    const size = a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
      a[2] * (b[0] * c[1] - b[1] * c[0]);
    for (const axis of [0, 1, 2]) {
      const [p, q, r] = [a[axis], b[axis], c[axis]];
      moments[axis] += size * (p * p + q * q + r * r + p * q + q * r + r * p);
    }
  }
  const [xx, yy, zz] = moments;
  return (xx - (yy + zz) / 2) / (xx + yy + zz);
}

export interface Oscillation {
  frequency: number;
  damping: number;
}

function dot(u: number[], v: number[]): number {
  return u.reduce((sum, value, index) => sum + value * v[index], 0);
}

/** The squared residual of the best offset, amplitude and phase, by Gram-Schmidt. */
function misfit(times: number[], values: number[], { frequency, damping }: Oscillation): number {
  const waves = [Math.cos, Math.sin]
    .map((wave) => times.map((time) => Math.exp(-damping * time) * wave(frequency * time)));
  let vectors = [times.map(() => 1), ...waves, values];
  while (vectors.length > 1) {
    const [axis, ...others] = vectors;
    vectors = others.map((vector) => {
      const along = dot(vector, axis) / dot(axis, axis);
      return vector.map((value, index) => value - along * axis[index]);
    });
  }
  return dot(vectors[0], vectors[0]);
}

/**
 * Fits c + A exp(-γ t) cos(ω t + φ) by least squares. A scan of all the frequencies that the
 * samples resolve gives the start of a compass search, so that no guess enters.
 */
export function fitOscillation(times: number[], values: number[]): Oscillation {
  const bestOf = (fits: Oscillation[]): Oscillation => {
    const misfits = fits.map((fit) => misfit(times, values, fit));
    return fits[misfits.indexOf(Math.min(...misfits))] ?? { frequency: NaN, damping: NaN };
  };
  let step = 1 / (times.at(-1)! - times[0]);
  let best = bestOf(times.map((_, index) => ({ frequency: (index + 1) * step, damping: 0 })));
  while (step > 1e-9 * best.frequency) {
    const moves = [[1, 0], [-1, 0], [0, 1], [0, -1]].map(([faster, stronger]) => (
      { frequency: best.frequency + faster * step, damping: best.damping + stronger * step }
    ));
    const next = bestOf([best, ...moves]);
    if (next === best) step /= 2;
    best = next;
  }
  return best;
}
