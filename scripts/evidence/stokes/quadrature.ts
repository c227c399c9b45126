export interface Node {
  at: number;
  weight: number;
}

/** Gauss and Legendre's rule on [−1, 1], from the largest node down. */
export function gaussRule(count: number): Node[] {
  return Array.from({ length: count }, (_, index) => {
    let at = Math.cos(Math.PI * (index + 0.75) / (count + 0.5)), slope = 0;
    for (let iteration = 0; iteration < 8; iteration++) {
      let value = 1, below = 0;
      for (let n = 1; n <= count; n++) {
        [value, below] = [((2 * n - 1) * at * value - (n - 1) * below) / n, value];
      }
      slope = count * (below - at * value) / (1 - at * at);
      at -= value / slope;
    }
    return { at, weight: 2 / ((1 - at * at) * slope * slope) };
  });
}

/** J₀, J₁ and J₂, by the midpoint rule on Bessel's integral. */
export function bessel(x: number): [number, number, number] {
  const count = Math.ceil(0.3 * x) + 8;
  let j0 = 0, j1 = 0;
  for (let n = 0; n < count; n++) {
    const sine = Math.sin(Math.PI / 2 * (n + 0.5) / count);
    j0 += Math.cos(x * sine) / count;
    j1 += sine * Math.sin(x * sine) / count;
  }
  return [j0, j1, x > 0 ? 2 * j1 / x - j0 : 0];
}
