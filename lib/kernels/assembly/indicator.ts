// The indicator's Poisson equation ∇²I = ∇·G on a patch, solved only in the band of cells that
// the spreading reached. Elsewhere I is a whole number.
import { CENTRE, NODE, PAIR, type Patch } from "./patch";

/** An entry of a band list: the cell's index, then ∇·G there. */
export const BAND_ENTRY: usize = 16;

// @inline
function bandList(patch: Patch, plane: i32, colour: i32): usize {
  return patch.band + <usize> ((2 * plane + colour) * ((patch.nx * patch.ny) / 2 + 2)) * BAND_ENTRY;
}

// @inline
function lastEntry(list: usize): usize {
  return list + <usize> load<i32>(list) * BAND_ENTRY;
}

// @inline
function beside(at: usize, step: usize): f64 {
  return load<f64>(at - step) + load<f64>(at + step);
}

/**
 * Sums the jumps of I along x for a first guess, and lists the band's cells by colour. Each row starts
 * from 0, or if the patch `isStarted` from the value in its first cell.
 */
export function guessIndicator(start: i32, end: i32, patch: Patch): void {
  const nx = patch.nx, ny = patch.ny, nodes = patch.nodes, indicator = patch.indicator;
  const stepY = <usize> nx * NODE, stepZ = <usize> ny * stepY;
  const wx = 1 / (patch.hx * patch.hx), wy = 1 / (patch.hy * patch.hy);
  const wz = 1 / (patch.hz * patch.hz);
  for (let k = start; k < end; k++) {
    store<i32>(bandList(patch, k, 0), 0);
    store<i32>(bandList(patch, k, 1), 0);
    for (let j = 0; j < ny; j++) {
      const inner = j > 0 && j < ny - 1 && k > 0 && k < patch.nz - 1;
      const first = <usize> ((k * ny + j) * nx);
      let value = patch.isStarted
        ? load<f64>(indicator + first * 8) - load<f64>(nodes + first * NODE)
        : 0;
      for (let i = 0, cell = (k * ny + j) * nx; i < nx; i++, cell++) {
        const node = nodes + <usize> cell * NODE;
        const inBand = load<f64>(node + CENTRE, 8) > 0;
        value = inBand ? value + load<f64>(node) : nearest(value + load<f64>(node));
        store<f64>(indicator + <usize> cell * 8, value);
        if (!inBand || !inner || i == 0 || i == nx - 1) continue;
        const list = bandList(patch, k, (i + j + k + patch.parity) & 1);
        const count = load<i32>(list) + 1;
        const source = wx * (load<f64>(node + NODE) - load<f64>(node)) +
          wy * (load<f64>(node + PAIR + stepY) - load<f64>(node + PAIR)) +
          wz * (load<f64>(node + 2 * PAIR + stepZ) - load<f64>(node + 2 * PAIR));
        store<i32>(list, count);
        store<i32>(list + count * BAND_ENTRY, cell);
        store<f64>(list + count * BAND_ENTRY, source, 8);
      }
    }
  }
}

/** Over-relaxes the band's cells of one colour. */
export function relaxIndicator(start: i32, end: i32, patch: Patch, colour: i32, over: f64): void {
  const stepY = <usize> patch.nx * 8, stepZ = <usize> patch.ny * stepY, indicator = patch.indicator;
  const wx = 1 / (patch.hx * patch.hx), wy = 1 / (patch.hy * patch.hy);
  const wz = 1 / (patch.hz * patch.hz);
  const gain = over / (2 * (wx + wy + wz));
  for (let k = start; k < end; k++) {
    const list = bandList(patch, k, colour), last = lastEntry(list);
    for (let entry = list + BAND_ENTRY; entry <= last; entry += BAND_ENTRY) {
      const at = indicator + <usize> load<i32>(entry) * 8;
      const neighbours = wx * beside(at, 8) + wy * beside(at, stepY) + wz * beside(at, stepZ);
      store<f64>(at, (1 - over) * load<f64>(at) + gain * (neighbours - load<f64>(entry, 8)));
    }
  }
}

/** Puts (1 − strength · δ²) I, kept within [least, least + 1], in the band's lists. */
export function sharpenIndicator(
  start: i32,
  end: i32,
  patch: Patch,
  strength: f64,
): void {
  const least = patch.least;
  const stepY = <usize> patch.nx * 8, stepZ = <usize> patch.ny * stepY, indicator = patch.indicator;
  for (let index = 2 * start; index < 2 * end; index++) {
    const list = bandList(patch, index >> 1, index & 1);
    for (let entry = list + BAND_ENTRY; entry <= lastEntry(list); entry += BAND_ENTRY) {
      const at = indicator + <usize> load<i32>(entry) * 8;
      const round = beside(at, 8) + beside(at, stepY) + beside(at, stepZ);
      const value = load<f64>(at) + strength * (6 * load<f64>(at) - round);
      store<f64>(entry, min(max(value, least), least + 1), 8);
    }
  }
}

/** Moves the values in the band's lists to the indicator. */
export function commitBand(start: i32, end: i32, patch: Patch): void {
  for (let index = 2 * start; index < 2 * end; index++) {
    const list = bandList(patch, index >> 1, index & 1);
    for (let entry = list + BAND_ENTRY; entry <= lastEntry(list); entry += BAND_ENTRY) {
      store<f64>(patch.indicator + <usize> load<i32>(entry) * 8, load<f64>(entry, 8));
    }
  }
}
