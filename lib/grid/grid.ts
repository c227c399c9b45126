import type { AnyField, Slab } from "../kernels/binding.ts";
import * as kernels from "../kernels/generated/calls.ts";
import { Block, RECORD, WORK_PLANES } from "../kernels/generated/layouts.ts";
import type { Vec3 } from "../std/vectors.ts";
import { ALONE, bytesOf, type Communicator, share } from "../parallel/communicator.ts";
import type { Heap } from "../parallel/heap.ts";
import type { Span, Team } from "../parallel/team.ts";
import { type Axes, type Axis, cellCount, extent, type Zone } from "./axis.ts";
import { type Layout, singleGrid } from "./layout.ts";
import { metricRecords, RECORDS_BEFORE } from "./metrics.ts";

export type { Axes };

/**
 * Values in cells, or a vector's components on the cells' low faces. The address is that of cell
 * (0, 0, 0), which may lie outside this rank's planes.
 */
export interface Field<Bytes extends 4 | 8 = 4 | 8> extends AnyField<Bytes> {
  components: 1 | 3;
}

/** Layers of ghosts on every side. */
export const GHOSTS = 2;
/** Vector loads may overrun a component by this many values. */
const SLACK = 16;

/** Where each rank's planes start, and where the last one's end. */
function evenCuts(axis: Axis, ranks: number): number[] {
  return Array.from({ length: ranks + 1 }, (_, rank) => share(0, extent(axis), rank, ranks)[0]);
}

function strides([x, y]: Axes): [number, number] {
  const strideY = Math.ceil(extent(x) / 4) * 4 + 2 * GHOSTS;
  return [strideY, strideY * (extent(y) + 2 * GHOSTS)];
}

/** The values in one component of a field on `planes` planes, with its ghosts. */
export function storedValues(axes: Axes, planes: number): number {
  return strides(axes)[1] * (planes + 2 * GHOSTS) + 2 * SLACK;
}

/** Where one of several boxes lies in the fields and the sums that they share. */
export interface Placement {
  number: number;
  /** The values in a component before the first box's cell (0, 0, 0), and from there to this one's. */
  origin: number;
  first: number;
  strideComponent: number;
  /** The address of all boxes' sums, the planes before this box's, and the planes of all. */
  sums: number;
  planesBefore: number;
  allPlanes: number;
}

/** Boxes that are stored whole, one after another. */
export function placeBoxes(heap: Heap, boxes: readonly Axes[]): Placement[] {
  let strideComponent = 0, allPlanes = 0;
  const places = boxes.map((axes) => {
    const corner = strideComponent + originOf(axes, 0), planesBefore = allPlanes;
    strideComponent += storedValues(axes, extent(axes[2]));
    allPlanes += extent(axes[2]);
    return { corner, planesBefore };
  });
  const origin = places[0].corner, sums = heap.allocate(16 * allPlanes);
  return places.map(({ corner, planesBefore }, number) => (
    { number, origin, first: corner - origin, strideComponent, sums, planesBefore, allPlanes }
  ));
}

/** The values in a component before cell (0, 0, 0), if the planes from `start` on are stored. */
function originOf(axes: Axes, start: number): number {
  const [strideY, strideZ] = strides(axes);
  return SLACK + GHOSTS * strideY + (GHOSTS - start) * strideZ;
}

/** One rank's slab of a rectilinear grid: it lays out fields, and kernels run on its planes. */
export class Grid implements Slab {
  /** The least cell size. Kernels measure lengths in it. */
  readonly unit: number;
  readonly cells: Vec3;
  readonly extents: Vec3;
  /** The planes of z that this rank owns. */
  readonly planes: Span;
  /** In values. */
  readonly strideY: number;
  readonly strideZ: number;
  readonly strideComponent: number;
  /** The offset of cell (0, 0, 0) from a field's address, and the planes of earlier boxes. */
  readonly first: number;
  readonly planesBefore: number;
  /** What it is made of: itself, unless it is a nest. */
  readonly boxes: readonly Grid[] = [this];
  /** Of the kernels' `Block`. */
  readonly address: number;
  /** Those that share this grid. A small grid is whole on every rank. */
  readonly ranks: Communicator;
  private readonly sums: Float64Array;
  private readonly sumBytes: Uint8Array;
  /** The values in a component before the address of a field. */
  private readonly origin: number;
  /** The address of the kernels' mask of idle cells, if there are any. */
  private idle = 0;

  constructor(
    readonly team: Team,
    readonly axes: Axes,
    readonly cuts: number[] = evenCuts(axes[2], team.ranks.size),
    /** The axes along which kernels take no differences; see `flatAxes`. */
    readonly isFlat: boolean[] = [false, false, false],
    /** For a box of a nest. */
    readonly placement?: Placement,
  ) {
    this.ranks = cuts.length === 2 ? ALONE : team.ranks;
    this.unit = Math.min(...axes.map((axis) => axis.cell));
    this.cells = axes.map(cellCount) as Vec3;
    this.extents = axes.map(extent) as Vec3;
    [this.strideY, this.strideZ] = strides(axes);
    const [start, end] = cuts.slice(this.ranks.rank);
    this.planes = { start, end, cost: (end - start) * this.extents[0] * this.extents[1] };
    this.strideComponent = placement?.strideComponent ?? storedValues(axes, end - start);
    this.origin = placement?.origin ?? originOf(axes, start);
    this.first = placement?.first ?? 0;
    this.planesBefore = placement?.planesBefore ?? 0;

    const { heap } = team;
    const [metricsX, metricsY, metricsZ] = axes.map((axis, index) =>
      heap.store(metricRecords(axis, axis.cell / this.unit, index === 0 ? 1 : 0, isFlat[index])) +
      RECORDS_BEFORE * RECORD
    );
    const workspace = heap.allocate(4 * (team.threads * WORK_PLANES * this.strideZ + SLACK));
    const sums = placement?.sums ?? heap.allocate(16 * this.extents[2]);
    this.sums = heap.doubles(sums, 2 * (placement?.allPlanes ?? this.extents[2]));
    this.sumBytes = bytesOf(this.sums);
    this.address = heap.store(Block.pack([{
      columns: this.extents[0],
      rows: this.extents[1],
      strideY: 4 * this.strideY,
      strideZ: 4 * this.strideZ,
      component: 4 * this.strideComponent,
      metricsX,
      metricsY,
      metricsZ,
      workspace,
      sums: sums + 16 * this.planesBefore,
      number: placement?.number ?? 0,
      first: 4 * this.first,
      planesBefore: this.planesBefore,
      idle: 0,
    }]));
  }

  get layout(): Layout {
    return singleGrid(this.axes);
  }

  /** The boxes with the finest cells. */
  get finest(): readonly Grid[] {
    return this.boxes;
  }

  /** Those of them that overlap these zones of the lattice of finest cells. */
  finestAt(_zones: Zone[]): readonly Grid[] {
    return this.boxes;
  }

  /** One that holds all of the zones that is in the domain. */
  finestAround(_zones: Zone[]): Grid {
    return this;
  }

  /** The axes that the finest boxes are parts of. */
  get finestAxes(): Axes {
    return this.axes;
  }

  /** The finest box that has a cell of those axes, and the cell of that box which it lies in. */
  locate(cell: Vec3): [Grid, Vec3] {
    return [this, cell];
  }

  get cellTotal(): number {
    return this.cells[0] * this.cells[1] * this.cells[2];
  }

  /** A field of zeros. */
  field<Bytes extends 4 | 8>(bytes: Bytes, components: 1 | 3 = 1): Field<Bytes> {
    const base = this.team.heap.allocate(bytes * components * this.strideComponent);
    return { address: base + bytes * this.origin, bytes, components };
  }

  /** A field with the values of one on an equal grid. It may lie where this one will, or above. */
  moved<Bytes extends 4 | 8>({ address, bytes, components }: Field<Bytes>): Field<Bytes> {
    const { heap } = this.team, length = bytes * components * this.strideComponent;
    const base = heap.store(heap.bytes(address - bytes * this.origin, length));
    return { address: base + bytes * this.origin, bytes, components };
  }

  /** A field of ones, ghosts and all. */
  ones(components: 1 | 3): Field<4> {
    const field = this.field(4, components);
    this.team.heap.floats(field.address - 4 * this.origin, components * this.strideComponent).fill(
      1,
    );
    return field;
  }

  /** Another field in the memory of `host`, after the room of `skipped` f32 components. */
  overlay<Bytes extends 4 | 8>(
    host: Field,
    skipped: number,
    bytes: Bytes,
    components: 1 | 3 = 1,
  ): Field<Bytes> {
    const base = host.address - host.bytes * this.origin + 4 * skipped * this.strideComponent;
    return { address: base + bytes * this.origin, bytes, components };
  }

  component<Bytes extends 4 | 8>(field: Field<Bytes>, axis: number): Field<Bytes> {
    const address = field.address + axis * field.bytes * this.strideComponent;
    return { address, bytes: field.bytes, components: 1 };
  }

  /** The grid as a kernel takes it, with other items than this rank's planes. */
  over(planes: Span): Slab {
    return { team: this.team, planes, address: this.address };
  }

  /** This rank's planes of each box, and so many more on either side. */
  widened(depth: number): Slab {
    const parts = this.boxes.filter(({ planes }) => !this.placement || planes.start < planes.end)
      .map((box) =>
        box.over({ ...box.planes, start: box.planes.start - depth, end: box.planes.end + depth })
      );
    return { ...this.over(this.planes), parts };
  }

  /** Zeroes a field, ghosts and all. */
  clear(field: Field): void {
    kernels.clear(this.widened(GHOSTS), {
      field,
      bytes: field.bytes,
      components: field.components,
    });
  }

  /** The same, with the planes of other ranks that a nest stores. */
  clearStored(field: Field): void {
    if (!this.placement) return this.clear(field);
    const parts = this.boxes.map((box) =>
      box.over({ start: -GHOSTS, end: box.extents[2] + GHOSTS, cost: box.cellTotal })
    );
    kernels.clear({ ...parts[0], parts }, {
      field,
      bytes: field.bytes,
      components: field.components,
    });
  }

  /** Leaves cells of a box out of all sums over cells, as other boxes stand for them. */
  markIdle([[i0, i1], [j0, j1], [k0, k1]]: Zone[]): void {
    const { team: { heap }, strideY, strideZ } = this, length = strideZ * this.extents[2];
    if (!this.idle) {
      this.idle = heap.allocate(4 * length);
      new Uint32Array(heap.memory.buffer, this.address + Block.offsets.idle)[0] = this.idle;
    }
    const mask = new Int32Array(heap.memory.buffer, this.idle, length);
    for (let k = k0; k < k1; k++) {
      for (let j = j0; j < j1; j++) {
        mask.fill(-1, i0 + j * strideY + k * strideZ, i1 + j * strideY + k * strideZ);
      }
    }
  }

  /** A test of a cell's offset from a field's address. */
  idleTest(): (at: number) => boolean {
    if (!this.idle) return () => false;
    const mask = new Int32Array(this.team.heap.memory.buffer, this.idle);
    return (at) => mask[at - this.first] !== 0;
  }

  /** What the last kernel left for each plane, added in order: the same bits however shared. */
  total(slot: 0 | 1 = 0): number {
    const sums = this.allSums();
    let total = 0;
    for (let at: number = slot; at < sums.length; at += 2) total += sums[at];
    return total;
  }

  /** The largest of what the last kernel left in each plane's first slot. */
  largest(): number {
    return this.allSums().reduce((most, value, at) => at % 2 ? most : Math.max(most, value), 0);
  }

  /** The bytes of whole planes of a one-component field, ghosts included, not copied. */
  planeBytes({ address, bytes }: Field, first: number, count: number): Uint8Array {
    const corner = this.first + first * this.strideZ - GHOSTS * (this.strideY + 1);
    return this.team.heap.bytes(address + bytes * corner, bytes * count * this.strideZ);
  }

  /** A copy of a plane of a one-component field: x fastest, `columns` by `rows` values. */
  readPlane(field: Field, plane: number, [columns, rows]: number[] = this.extents): Float64Array {
    const stored = this.planeValues(field, plane), values = new Float64Array(columns * rows);
    for (let row = 0; row < rows; row++) {
      const first = row * this.strideY;
      values.set(stored.subarray(first, first + columns), row * columns);
    }
    return values;
  }

  writePlane(field: Field, plane: number, values: Float64Array): void {
    const stored = this.planeValues(field, plane), [columns, rows] = this.extents;
    for (let row = 0; row < rows; row++) {
      stored.set(values.subarray(row * columns, (row + 1) * columns), row * this.strideY);
    }
  }

  /** Copies a plane, without its ghosts, to a field on a grid of the same cells. */
  copyPlane(field: Field, plane: number, grid: Grid, to: Field): void {
    const from = this.planeValues(field, plane), into = grid.planeValues(to, plane);
    const { strideY, extents: [columns, rows] } = this;
    for (let first = 0; first < rows * strideY; first += strideY) {
      for (let at = first; at < first + columns; at++) into[at] = from[at];
    }
  }

  private planeValues({ address, bytes }: Field, plane: number): Float32Array | Float64Array {
    const first = address + bytes * (this.first + plane * this.strideZ), { heap } = this.team;
    const length = this.strideZ - GHOSTS * (this.strideY + 1);
    return bytes === 4 ? heap.floats(first, length) : heap.doubles(first, length);
  }

  private allSums(): Float64Array {
    if (this.ranks.size > 1) {
      for (const { planes: { start, end }, planesBefore: before, extents } of this.boxes) {
        this.sums.fill(0, 2 * before, 2 * (before + start))
          .fill(0, 2 * (before + end), 2 * (before + extents[2]));
      }
      this.ranks.merge(this.sumBytes);
    }
    return this.sums;
  }
}
