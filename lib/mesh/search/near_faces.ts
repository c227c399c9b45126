/** The pairs of faces that are near each other, by the trees of `kernels/assembly/search`. */
import { Faces } from "../../kernels/generated/layouts.ts";
import type { Crew, Task } from "../../parallel/tasks.ts";
import { RunError } from "../../std/errors.ts";
import { add, subtract, type Vec3 } from "../../std/vectors.ts";
import { glued } from "../ends/seams.ts";
import { bounds, countFaces } from "../measures.ts";
import type { Surface } from "../surface.ts";

/**
 * Pairs of faces, with `FINDING` numbers each: 0 if they turn their fronts to each other and 1 if
 * their backs, the two faces, the gap, and its middle. Of a crossing only the faces are known.
 */
export type Findings = Float64Array;
export const FINDING = 7;

/** Which gaps a search is for. Faces that cross are across both kinds, at a gap of 0. */
export interface GapQuery {
  /** The widest between fronts, and between backs. */
  reaches: [number, number];
  /** The cosine between the normals is below this. */
  opposed: number;
  /** The cosine between the normals and the line across the gap is above this. */
  facing: number;
  /** Whether the faces are those of one body. Neighbours are then passed over. */
  isSelf: boolean;
}

/** One of `count` shares of a search, which together meet each pair once. */
export interface Part {
  index: number;
  count: number;
}

const WHOLE: Part = { index: 0, count: 1 };

/** What each of a crew's threads finds in its part of one search. */
export function shareSearch<Search extends { surface: Surface }>(
  crew: Crew,
  task: Task<Search & { part: Part }, Findings>,
  search: Search,
): Findings[] {
  const count = crew.size;
  const inputs = Array.from(
    { length: count },
    (_, index) => ({ ...search, part: { index, count } }),
  );
  return crew.shareOut(task, inputs, inputs.map(() => countFaces(search.surface)));
}

interface Kernels {
  memory: WebAssembly.Memory;
  work: WebAssembly.Global;
  NOTE_BYTES: WebAssembly.Global;
  treeBytes(count: number): number;
  plant(...addressesAndCount: number[]): number;
  lookAcross(front: number, back: number, opposed: number, facing: number): void;
  findCrossings(...addressesAndQuery: number[]): number;
  findFacing(...addressesAndQuery: number[]): number;
}

/** A surface in the kernels' memory, and its tree. */
interface Planted {
  root: number;
  faces: Parameters<typeof Faces.pack>[0][number];
}

const PAGE_BYTES = 65536;
const MOST_BYTES = 2 ** 32;

// Scratch: the kernels' memory holds the newest tree.
let newest: FaceTree | undefined;
const kernels = new WebAssembly.Instance(
  new WebAssembly.Module(Deno.readFileSync(new URL("../../kernels/search.wasm", import.meta.url))),
).exports as unknown as Kernels;

/** The count of nodes and faces that this thread's last search tested. */
export function lastSearchWork(): number {
  return kernels.work.value;
}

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

function findingsAt(address: number, count: number): Findings {
  return new Float64Array(kernels.memory.buffer, address, FINDING * count).slice();
}

/** A surface as it is now, ready to be searched against itself and others. */
export class FaceTree {
  /** Coordinates in the tree are (x − origin) · scale, so that f32 serves in any units. */
  #origin: Vec3 = [0, 0, 0];
  #scale = 1;
  #own?: Planted;
  #end = 0;

  /** With `marks`, one a face, its own search passes over the pairs in which neither is marked. */
  constructor(readonly surface: Surface, private readonly marks?: Uint8Array) {}

  /** Its faces that cross, with the lesser index first: all, or those at an angle of over 60°. */
  crossings(steepOnly: boolean, { index, count }: Part): Findings {
    const memory = this.#load(), { root, faces } = this.#own!;
    const own = memory.store(Faces.pack([faces])), room = memory.top;
    const found = kernels.findCrossings(root, root, own, own, room, index, count, +steepOnly);
    return findingsAt(room, found);
  }

  /** Whether one of its faces crosses one of another surface. */
  crosses(other: Surface): boolean {
    const memory = this.#load(), both = [this.#own!, this.#plant(memory, other, this.#origin)];
    const faces = both.map(({ faces }) => memory.store(Faces.pack([faces])));
    return kernels.findCrossings(both[0].root, both[1].root, ...faces, memory.top, 0, 1, 0) > 0;
  }

  /** For each of its faces and each kind of gap, the nearest face across one. */
  gapsWithin(query: GapQuery, part: Part = WHOLE): Findings {
    const memory = this.#load();
    return this.#findFacing(memory, [this.#own!, this.#own!], query, part, false);
  }

  /** The same between two surfaces, the second moved by `shift`. One of them is the tree's. */
  gapsBetween([first, second]: [Surface, Surface], shift: Vec3, query: GapQuery): Findings {
    const memory = this.#load(), isSwapped = first !== this.surface;
    const other = isSwapped
      ? this.#plant(memory, first, add(this.#origin, shift))
      : this.#plant(memory, second, subtract(this.#origin, shift));
    const [still, { root, faces }] = isSwapped ? [other, this.#own!] : [this.#own!, other];
    const moved = { root, faces: { ...faces, shift: memory.store(Float64Array.from(shift)) } };
    return this.#findFacing(memory, [still, moved], query, WHOLE, isSwapped);
  }

  #findFacing(
    memory: Allocator,
    both: Planted[],
    { reaches, opposed, facing, isSelf }: GapQuery,
    { index, count }: Part,
    isSwapped: boolean,
  ): Findings {
    const roots = (isSwapped ? both.toReversed() : both).map(({ root }) => root);
    const faces = both.map(({ faces }) => memory.store(Faces.pack([faces])));
    const noted = both[0].faces.count + (isSelf ? 0 : both[1].faces.count);
    const notes = memory.reserve(kernels.NOTE_BYTES.value * noted);
    const rest = [notes, this.#scale, +isSelf, +isSwapped];
    kernels.lookAcross(...reaches, opposed, facing);
    const found = kernels.findFacing(...roots, ...faces, memory.top, index, count, ...rest);
    return findingsAt(memory.top, found);
  }

  /** Returns the memory after its tree. */
  #load(): Allocator {
    if (newest !== this) {
      const memory = new Allocator(PAGE_BYTES), { min, max } = bounds(this.surface);
      this.#origin = min;
      this.#scale = 1 / (Math.max(...subtract(max, min)) || 1);
      this.#own = this.#plant(memory, this.surface, this.#origin, this.marks);
      this.#end = memory.top;
      newest = this;
    }
    return new Allocator(this.#end);
  }

  #plant(memory: Allocator, surface: Surface, origin: Vec3, marks?: Uint8Array): Planted {
    const count = countFaces(surface), positions = memory.store(surface.positions);
    const triangles = memory.store(surface.triangles);
    const joined = surface.ends?.twins ? memory.store(glued(surface).triangles) : triangles;
    const root = kernels.plant(
      memory.reserve(kernels.treeBytes(count)),
      positions,
      triangles,
      count,
      marks ? memory.store(marks) : 0,
      memory.store(Float64Array.of(...origin, this.#scale)),
    );
    return { root, faces: { positions, triangles, glued: joined, count, shift: 0 } };
  }
}
