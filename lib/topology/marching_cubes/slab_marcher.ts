/** Marching cubes through consecutive planes of a field, holding two planes at a time. */
import type { Surface } from "../../mesh/surface.ts";
import { AMBIGUOUS_CLASSES, CLASS_COUNT, classOf } from "./cube_classes.ts";
import {
  EDGE_STARTS,
  FIRST_CUT,
  MIDDLE,
  tileAmbiguousCube,
  tileCube,
  type Tiles,
} from "./cube_table.ts";

/** The surface in some layers of cubes, in lattice coordinates. */
export interface Slab extends Surface {
  /** The vertices in the lowest plane come first; this is their number. */
  bottomCount: number;
  /** Where the vertices in the highest plane start. */
  topStart: number;
  cubeClasses: number[];
}

interface Plane {
  values: Float64Array;
  /** A bit for each point that is inside. */
  signs: Int32Array;
  /** For each point, the vertices on the edges that leave it along x, y and z. */
  cuts: Int32Array;
}

const CLASSES = Array.from({ length: 256 }, (_, pattern) => classOf(pattern));
const PLAIN_TILES = CLASSES.map((kind, pattern) =>
  AMBIGUOUS_CLASSES.includes(kind) ? undefined : tileCube(pattern)
);

/** A word of signs starts at every 30th point of a row, and also holds the next word's first. */
const WORD = 30;
/** How far from the middle towards the corners a tunnel's wall lies. */
const TUNNEL_WIDTH = 1 / 3;

/** The paper's guard against triangles of no area. Zero counts as outside. */
function nudge(value: number): number {
  if (Math.abs(value) >= 1e-6) return value;
  return value > 0 ? value + 1e-3 : value - 1e-3;
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

function doubled<T extends Float64Array | Int32Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

export class SlabMarcher {
  readonly #nx: number;
  readonly #ny: number;
  readonly #words: number;
  #below: Plane;
  #above: Plane;
  #positions = new Float64Array(3 << 10);
  #triangles = new Int32Array(3 << 11);
  #vertexCount = 0;
  #cornerCount = 0;
  #bottomCount = -1;
  #topStart = 0;
  readonly #cubeClasses: number[] = new Array(CLASS_COUNT).fill(0);
  readonly #ambiguousTiles = new Map<number, Tiles>();
  /** The corner values, and the vertex of each node, of the cube at hand. */
  readonly #values = new Float64Array(8);
  readonly #vertices = new Int32Array(MIDDLE + 1);
  /** Where each edge of a cube lies in `cuts`, from the cube's first point. */
  readonly #cutOffsets: number[];

  constructor(nx: number, ny: number) {
    this.#nx = nx;
    this.#ny = ny;
    this.#words = Math.ceil(nx / WORD);
    [this.#below, this.#above] = [0, 1].map(() => ({
      values: new Float64Array(0),
      signs: new Int32Array(this.#words * ny),
      cuts: new Int32Array(3 * nx * ny),
    }));
    this.#cutOffsets = EDGE_STARTS.map((start, edge) =>
      3 * ((start & 1) + (start >> 1 & 1) * nx) + (edge >> 2)
    );
  }

  /** Takes plane `k`, which follows the last one. */
  addPlane(values: Float64Array, k: number): void {
    [this.#below, this.#above] = [this.#above, this.#below];
    this.#above.values = values;
    this.#packSigns(this.#above);
    this.#topStart = this.#vertexCount;
    this.#cutEdges(0, this.#above, this.#above, k);
    this.#cutEdges(1, this.#above, this.#above, k);
    if (this.#bottomCount < 0) {
      this.#bottomCount = this.#vertexCount;
      return;
    }
    this.#cutEdges(2, this.#below, this.#above, k - 1);
    this.#marchLayer(k - 1);
  }

  finish(): Slab {
    return {
      positions: this.#positions.subarray(0, 3 * this.#vertexCount),
      triangles: this.#triangles.subarray(0, this.#cornerCount),
      bottomCount: Math.max(this.#bottomCount, 0),
      topStart: this.#topStart,
      cubeClasses: this.#cubeClasses,
    };
  }

  #packSigns({ values, signs }: Plane): void {
    const nx = this.#nx;
    for (let j = 0, word = 0; j < this.#ny; j++) {
      for (let start = 0; start < nx; start += WORD) {
        const first = j * nx + start, count = Math.min(WORD + 1, nx - start);
        let bits = 0;
        for (let bit = 0; bit < count; bit++) bits |= +(values[first + bit] > 0) << bit;
        signs[word++] = bits;
      }
    }
  }

  /** The bits of a word that stand for the first `count` points of a row. */
  #mask(word: number, count: number): number {
    return (1 << Math.min(WORD, count - word * WORD)) - 1;
  }

  #addVertex(x: number, y: number, z: number): number {
    const at = 3 * this.#vertexCount;
    if (at === this.#positions.length) this.#positions = doubled(this.#positions);
    this.#positions[at] = x;
    this.#positions[at + 1] = y;
    this.#positions[at + 2] = z;
    return this.#vertexCount++;
  }

  /** Puts a vertex on each edge along `axis` whose ends differ in sign. */
  #cutEdges(axis: number, from: Plane, to: Plane, k: number): void {
    const nx = this.#nx, words = this.#words;
    const dx = +(axis === 0), dy = +(axis === 1), dz = +(axis === 2);
    for (let j = 0; j < this.#ny - dy; j++) {
      for (let word = 0; word < words; word++) {
        const differing = from.signs[j * words + word] ^ to.signs[(j + dy) * words + word] >> dx;
        for (let bits = differing & this.#mask(word, nx - dx); bits !== 0; bits &= bits - 1) {
          const i = word * WORD + lowestBit(bits), point = j * nx + i;
          const start = nudge(from.values[point]), end = nudge(to.values[point + dx + dy * nx]);
          const t = start / (start - end);
          from.cuts[3 * point + axis] = this.#addVertex(i + t * dx, j + t * dy, k + t * dz);
        }
      }
    }
  }

  #marchLayer(k: number): void {
    const words = this.#words, low = this.#below.signs, high = this.#above.signs;
    for (let j = 0; j < this.#ny - 1; j++) {
      for (let word = 0, at = j * words; word < words; word++, at++) {
        const a = low[at], b = low[at + words], c = high[at], d = high[at + words];
        const some = a | b | c | d, all = a & b & c & d;
        const mixed = (some | some >> 1) & ~(all & all >> 1);
        for (let bits = mixed & this.#mask(word, this.#nx - 1); bits !== 0; bits &= bits - 1) {
          const bit = lowestBit(bits);
          const pattern = a >> bit & 3 | (b >> bit & 3) << 2 | (c >> bit & 3) << 4 |
            (d >> bit & 3) << 6;
          this.#marchCube(pattern, word * WORD + bit, j, k);
        }
      }
    }
  }

  #marchCube(pattern: number, i: number, j: number, k: number): void {
    const point = j * this.#nx + i, vertices = this.#vertices;
    for (let edge = 0; edge < 12; edge++) {
      const { cuts } = EDGE_STARTS[edge] & 4 ? this.#above : this.#below;
      vertices[FIRST_CUT + edge] = cuts[3 * point + this.#cutOffsets[edge]];
    }
    const tiles = PLAIN_TILES[pattern] ?? this.#settleAmbiguity(pattern, point);
    if (tiles.aroundMiddle.length > 0) this.#addInnerVertices(tiles, [i, j, k]);
    const { nodes } = tiles, start = this.#cornerCount;
    if (start + nodes.length > this.#triangles.length) this.#triangles = doubled(this.#triangles);
    for (let n = 0; n < nodes.length; n++) this.#triangles[start + n] = vertices[nodes[n]];
    this.#cornerCount += nodes.length;
    this.#cubeClasses[CLASSES[pattern]]++;
  }

  #settleAmbiguity(pattern: number, point: number): Tiles {
    for (let corner = 0; corner < 8; corner++) {
      const { values } = corner & 4 ? this.#above : this.#below;
      this.#values[corner] = nudge(values[point + (corner & 1) + (corner >> 1 & 1) * this.#nx]);
    }
    return tileAmbiguousCube(pattern, this.#values, this.#ambiguousTiles);
  }

  #addInnerVertices({ aroundMiddle, wall }: Tiles, cube: number[]): void {
    const middle = [0, 1, 2].map((axis) =>
      aroundMiddle.reduce((sum, cut) => sum + this.#positions[3 * this.#vertices[cut] + axis], 0) /
      aroundMiddle.length
    );
    if (wall.length === 0) {
      this.#vertices[MIDDLE] = this.#addVertex(middle[0], middle[1], middle[2]);
    }
    for (const corner of wall) {
      const [x, y, z] = middle.map((place, axis) =>
        place + TUNNEL_WIDTH * (cube[axis] + (corner >> axis & 1) - place)
      );
      this.#vertices[corner] = this.#addVertex(x, y, z);
    }
  }
}
