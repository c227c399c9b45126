/** The rotations converge quadratically, so this is never reached on finite input. */
const MAX_SWEEPS = 12;
/** What may be left off the diagonal, as a share of the diagonal. */
const TOLERANCE = 1e-15;

/**
 * Jacobi's method for a symmetric 3x3 `matrix`, in place. On return its diagonal holds the
 * eigenvalues, and row i of `axes` the unit eigenvector of the i-th.
 */
export function diagonalize(matrix: Float64Array, axes: Float64Array): void {
  for (let i = 0; i < 9; i++) axes[i] = i % 4 === 0 ? 1 : 0;
  const small = TOLERANCE * (Math.abs(matrix[0]) + Math.abs(matrix[4]) + Math.abs(matrix[8]));
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let rotated = false;
    for (let p = 0; p < 3; p++) {
      const q = (p + 1) % 3;
      if (!(Math.abs(matrix[3 * p + q]) > small)) continue;
      rotate(matrix, axes, p, q);
      rotated = true;
    }
    if (!rotated) return;
  }
}

/** Turns axes p and q in their plane so that entry (p, q) vanishes. */
function rotate(matrix: Float64Array, axes: Float64Array, p: number, q: number): void {
  const r = 3 - p - q;
  const entry = matrix[3 * p + q];
  const cot2 = (matrix[4 * q] - matrix[4 * p]) / (2 * entry);
  const tan = (cot2 < 0 ? -1 : 1) / (Math.abs(cot2) + Math.sqrt(cot2 * cot2 + 1));
  const cos = 1 / Math.sqrt(tan * tan + 1), sin = tan * cos;
  matrix[4 * p] -= tan * entry;
  matrix[4 * q] += tan * entry;
  matrix[3 * p + q] = matrix[3 * q + p] = 0;
  const rp = matrix[3 * r + p], rq = matrix[3 * r + q];
  matrix[3 * r + p] = matrix[3 * p + r] = cos * rp - sin * rq;
  matrix[3 * r + q] = matrix[3 * q + r] = sin * rp + cos * rq;
  for (let k = 0; k < 3; k++) {
    const along = axes[3 * p + k], across = axes[3 * q + k];
    axes[3 * p + k] = cos * along - sin * across;
    axes[3 * q + k] = sin * along + cos * across;
  }
}
