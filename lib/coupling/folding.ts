/**
 * The patch of a front that ends on the box. Its cells beyond the box's faces are images of cells
 * inside, so a mirror acts as the missing half would, and each row of its indicator starts from the
 * phase that is there.
 */
import { imageOf, modulo, type Zone } from "../grid/axis.ts";
import type { CellBox } from "../grid/regions.ts";
import * as kernels from "../kernels/generated/calls.ts";
import * as layouts from "../kernels/generated/layouts.ts";
import { Closure } from "../mesh/ends/closure.ts";
import { axisOf, FACES } from "../mesh/ends/faces.ts";
import type { Ends, Surface } from "../mesh/surface.ts";
import type { Team } from "../parallel/team.ts";
import type { Vec3 } from "../std/vectors.ts";
import { type Planes, REACH, type Tiling } from "./tiling.ts";

/** A patch on the heap. */
interface Stored extends CellBox {
  address: number;
  nodes: number;
  indicator: number;
}

/** In a node, as doubles: its length, and the place of the area that was spread to its centre. */
const NODE_VALUES = layouts.NODE / 8, AREA = NODE_VALUES - 1;

export class Folding {
  /** For each axis, the box's cells; none along a periodic axis that the front does not wrap round. */
  readonly limits: (Zone | undefined)[];
  /** For each face, the phase χ between it and the patch; none where the patch reaches the face. */
  readonly phases: (number | undefined)[];
  /** The patch holds χ less this. It is χ all round the patch, but on the far side of a pool. */
  readonly outside: 0 | 1;
  readonly #ends: Ends;
  readonly #closure: Closure;

  constructor(surface: Surface, private readonly tiling: Tiling, private readonly whole: CellBox) {
    const { box, wraps, isCavity } = this.#ends = surface.ends!, { origin, cell } = tiling;
    this.#closure = new Closure(surface);
    this.limits = wraps.map((wraps, axis) =>
      box.periodic[axis] && !wraps ? undefined : [box.min, box.max]
        .map((corner) => Math.round((corner[axis] - origin[axis]) / cell[axis])) as Zone
    );
    this.phases = FACES.map((face) => {
      const axis = axisOf(face), [low, high] = this.limits[axis] ?? [-Infinity, Infinity];
      const isClear = face & 1 ? whole.high[axis] <= high : whole.low[axis] >= low;
      return isClear ? Math.round(this.#closure.share(face)) : undefined;
    });
    this.outside = this.phases.includes(0) ? 0 : this.phases.includes(1) || isCavity ? 1 : 0;
  }

  /** What must be added to the patch's indicator, everywhere, to give the front's own. */
  get offset(): number {
    return this.outside - +this.#ends.isCavity;
  }

  /** Whether no plane of the patch can be found without all the others. */
  get isIndivisible(): boolean {
    return this.#ends.wraps[2] || this.phases.slice(0, 4).every((phase) => phase === undefined);
  }

  /** Some planes, with those that folding them needs. */
  widen([bottom, top]: Planes): Planes {
    const { whole } = this, [low, high] = this.limits[2] ?? [-Infinity, Infinity];
    if (this.isIndivisible) return [whole.low[2], whole.high[2]];
    const reach = REACH + 1;
    return [bottom < low + reach ? whole.low[2] : bottom, top > high - reach ? whole.high[2] : top];
  }

  foldNodes(team: Team, patch: Stored): void {
    this.#alongEachAxis(team, patch, kernels.foldNodes);
  }

  copyImages(team: Team, patch: Stored): void {
    this.#alongEachAxis(team, patch, kernels.copyImages);
  }

  /** Sets the indicator in each row's first cell, by summing its jumps from where it is known. */
  startRows({ heap }: Team, patch: Stored): void {
    const size = patch.high.map((end, axis) => end - patch.low[axis]);
    const [nx, ny, nz] = size, strides = [1, nx, nx * ny];
    const nodes = heap.doubles(patch.nodes, NODE_VALUES * nx * ny * nz);
    const indicator = heap.doubles(patch.indicator, nx * ny * nz);
    const walkBothWays = (from: number, axis: number): void => {
      const index = Math.floor(from / strides[axis]) % size[axis];
      for (const [sign, steps] of [[1, size[axis] - 1 - index], [-1, index]]) {
        for (let at = from, left = steps; left > 0; left--) {
          const to = at + sign * strides[axis];
          const value = indicator[at] + sign * nodes[NODE_VALUES * Math.max(at, to) + 2 * axis];
          indicator[at = to] = nodes[NODE_VALUES * to + AREA] > 0 ? value : Math.round(value);
        }
      }
    };
    const face = this.phases.findIndex((phase) => phase !== undefined), axis = axisOf(face);
    const [known, phase] = face < 0
      ? this.#cellOffTheFront(patch, nodes)
      : [(face & 1) * (size[axis] - 1) * strides[axis], this.phases[face]!];
    const column = known % strides[2], isWholeColumn = face >= 0 && axis < 2;
    for (let k = 0; k < nz; k++) indicator[column + k * strides[2]] = phase - this.outside;
    if (!isWholeColumn) walkBothWays(known, 2);
    for (let k = 0; k < nz; k++) {
      const first = column + k * strides[2];
      if (column % nx > 0) walkBothWays(first, 0);
      walkBothWays(first - column % nx, 1);
    }
  }

  /** The cell of the box to which the least of the front was spread, and χ at its centre. */
  #cellOffTheFront({ low, high }: Stored, nodes: Float64Array): [cell: number, phase: number] {
    const { origin, cell } = this.tiling, [xs, ys, zs] = this.limits as Zone[];
    let best = 0, least = Infinity, place = low;
    for (let k = zs[0]; k < zs[1] && least > 0; k++) {
      for (let j = ys[0]; j < ys[1]; j++) {
        for (let i = xs[0]; i < xs[1]; i++) {
          const at = i - low[0] +
            (high[0] - low[0]) * (j - low[1] + (high[1] - low[1]) * (k - low[2]));
          const area = nodes[NODE_VALUES * at + AREA];
          if (area < least) [best, least, place] = [at, area, [i, j, k]];
        }
      }
    }
    const centre = place.map((index, axis) => origin[axis] + (index + 0.5) * cell[axis]) as Vec3;
    return [best, this.#closure.at(centre) + +this.#ends.isCavity];
  }

  #alongEachAxis(team: Team, patch: Stored, kernel: typeof kernels.foldNodes): void {
    const { low, high } = patch, cells = high.reduce((all, end, k) => all * (end - low[k]), 1);
    this.limits.forEach((limits, axis) => {
      const images = limits
        ? imagesAlong(limits, this.#ends.wraps[axis], low[axis], high[axis])
        : [];
      if (images.length === 0) return;
      const shared = axis === 2 ? 1 : 2, cost = cells * images.length / (high[axis] - low[axis]);
      const planes = { start: 0, end: high[shared] - low[shared], cost };
      kernel({ team, planes, address: patch.address }, {
        axis,
        images: team.heap.store(layouts.Image.pack(images)),
        count: images.length,
      });
    });
  }
}

/** Of the layers [start, end) that lie outside the box, or whose low face lies in a mirror. */
function imagesAlong([low, high]: Zone, isPeriodic: boolean, start: number, end: number) {
  const count = high - low, images = [];
  for (let layer = start; layer < end; layer++) {
    const index = layer - low, isInMirror = !isPeriodic && modulo(index, count) === 0;
    if (index >= 0 && index < count && !(isInMirror && start < low)) continue;
    const cell = low + imageOf(index, count, isPeriodic) - start;
    const isMirrored = !isPeriodic && modulo(index, 2 * count) >= count;
    images.push({
      layer: layer - start,
      cell,
      face: isInMirror ? layer - start : cell + +isMirrored,
      sign: isInMirror ? 0 : isMirrored ? -1 : 1,
    });
  }
  return images;
}
