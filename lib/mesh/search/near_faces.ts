/** The pairs of faces that are near each other, by the trees of `kernels/assembly/search`. */
import { RunError } from "../../std/errors.ts";
import { subtract, type Vec3 } from "../../std/vectors.ts";
import { bounds } from "../measures.ts";
import type { Surface } from "../surface.ts";

/** Which pairs of faces a search is for. */
export interface NearQuery {
  /** Faces are opposed if the cosine between their normals is below this. */
  opposed: number;
  /** The greatest distance between opposed faces. */
  reach: number;
  /** Whether faces that are not opposed are wanted too, when they touch. */
  anyTouching: boolean;
  /** Whether faces with one common corner are wanted, if they may meet elsewhere too. */
  neighbours?: boolean;
  /** Gets every pair that is wanted, and some more, each with a lower bound on its distance. */
  visit(first: number, second: number, atLeast: number): void;
}

/** One of `count` shares of a search, which together meet each pair once. */
export interface Part {
  index: number;
  count: number;
}

export const WHOLE: Part = { index: 0, count: 1 };

interface Kernels {
  memory: WebAssembly.Memory;
  treeBytes(count: number): number;
  plant(...addressesAndCount: number[]): number;
  search(first: number, second: number, ...query: number[]): number;
}

const PAGE_BYTES = 65536;
const MOST_BYTES = 2 ** 32;

// Scratch: the kernels' memory holds the newest tree, and `visit` serves the search at hand.
let visit: NearQuery["visit"];
let newest: FaceTree | undefined;
const kernels = new WebAssembly.Instance(
  new WebAssembly.Module(Deno.readFileSync(new URL("../../kernels/search.wasm", import.meta.url))),
  { traversal: { visit: (f: number, g: number, atLeast: number) => visit(f, g, atLeast) } },
).exports as unknown as Kernels;

/** Hands out the kernels' memory from an address on. */
class Allocator {
  constructor(public top: number) {}

  reserve(bytes: number): number {
    const address = this.top, { memory } = kernels;
    this.top += 128 * Math.ceil((bytes + 16) / 128);
    if (this.top > MOST_BYTES) throw new RunError("A front has too many triangles to search");
    const missing = this.top - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  store({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.reserve(byteLength);
    new Uint8Array(kernels.memory.buffer).set(
      new Uint8Array(buffer, byteOffset, byteLength),
      address,
    );
    return address;
  }
}

/** A surface as it is now, ready to be searched against itself and others. */
export class FaceTree {
  /** Coordinates in the tree are (x − origin) · scale, so that f32 serves in any units. */
  #origin: Vec3 = [0, 0, 0];
  #scale = 1;
  #root = 0;
  #end = 0;

  /** With `marks`, one a face, its own search passes over the pairs in which neither is marked. */
  constructor(readonly surface: Surface, private readonly marks?: Uint8Array) {}

  /** Meets each pair once, with the lesser index first. Returns the count of tests. */
  searchItself(query: NearQuery, part: Part = WHOLE): number {
    this.#load();
    visit = (f, g, atLeast) => query.visit(f < g ? f : g, f < g ? g : f, atLeast / this.#scale);
    return this.#search(this.#root, query, part);
  }

  /** The second face of each pair is one of `other`, moved by `shift`. */
  searchAgainst(other: Surface, shift: Vec3, query: NearQuery): number {
    this.#load();
    const root = this.#plant(new Allocator(this.#end), other, subtract(this.#origin, shift));
    visit = (f, g, atLeast) => query.visit(f, g, atLeast / this.#scale);
    return this.#search(root, query, WHOLE);
  }

  #search(other: number, query: NearQuery, { index, count }: Part): number {
    const { opposed, reach, anyTouching, neighbours = false } = query;
    const wanted = [opposed, reach * this.#scale, +anyTouching, +neighbours];
    return kernels.search(this.#root, other, ...wanted, index, count);
  }

  #load(): void {
    if (newest === this) return;
    const memory = new Allocator(PAGE_BYTES), { min, max } = bounds(this.surface);
    this.#origin = min;
    this.#scale = 1 / (Math.max(...subtract(max, min)) || 1);
    this.#root = this.#plant(memory, this.surface, this.#origin, this.marks);
    this.#end = memory.top;
    newest = this;
  }

  #plant(memory: Allocator, surface: Surface, origin: Vec3, marks?: Uint8Array): number {
    const count = surface.triangles.length / 3;
    return kernels.plant(
      memory.reserve(kernels.treeBytes(count)),
      memory.store(surface.positions),
      memory.store(surface.triangles),
      count,
      marks ? memory.store(marks) : 0,
      memory.store(Float64Array.of(...origin, this.#scale)),
    );
  }
}
