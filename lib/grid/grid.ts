import type { AnyField, Slab } from "../kernels/binding.ts";
import * as kernels from "../kernels/generated/calls.ts";
import { Block, RECORD, WORK_PLANES } from "../kernels/generated/layouts.ts";
import type { Vec3 } from "../std/vectors.ts";
import { ALONE, bytesOf, type Communicator, share } from "../parallel/communicator.ts";
import type { Span, Team } from "../parallel/team.ts";
import { type Axis, cellCount, extent } from "./axis.ts";
import { metricRecords, RECORDS_BEFORE } from "./metrics.ts";

export type Axes = [Axis, Axis, Axis];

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
  /** Of the kernels' `Block`. */
  readonly address: number;
  /** Those that share this grid. A small grid is whole on every rank. */
  readonly ranks: Communicator;
  private readonly sums: Float64Array;
  private readonly sumBytes: Uint8Array;

  constructor(
    readonly team: Team,
    readonly axes: Axes,
    readonly cuts: number[] = evenCuts(axes[2], team.ranks.size),
    /** The axes along which kernels take no differences; see `flatAxes`. */
    readonly isFlat: boolean[] = [false, false, false],
  ) {
    this.ranks = cuts.length === 2 ? ALONE : team.ranks;
    this.unit = Math.min(...axes.map((axis) => axis.cell));
    this.cells = axes.map(cellCount) as Vec3;
    this.extents = axes.map(extent) as Vec3;
    [this.strideY, this.strideZ] = strides(axes);
    const [start, end] = cuts.slice(this.ranks.rank);
    this.planes = { start, end, cost: (end - start) * this.extents[0] * this.extents[1] };
    this.strideComponent = storedValues(axes, end - start);

    const { heap } = team;
    const [metricsX, metricsY, metricsZ] = axes.map((axis, index) =>
      heap.store(metricRecords(axis, axis.cell / this.unit, index === 0 ? 1 : 0, isFlat[index])) +
      RECORDS_BEFORE * RECORD
    );
    const workspace = heap.allocate(4 * (team.threads * WORK_PLANES * this.strideZ + SLACK));
    const sums = heap.allocate(16 * this.extents[2]);
    this.sums = heap.doubles(sums, 2 * this.extents[2]);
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
      sums,
    }]));
  }

  get cellTotal(): number {
    return this.cells[0] * this.cells[1] * this.cells[2];
  }

  /** A field of zeros. */
  field<Bytes extends 4 | 8>(bytes: Bytes, components: 1 | 3 = 1): Field<Bytes> {
    const base = this.team.heap.allocate(bytes * components * this.strideComponent);
    return { address: base + bytes * this.origin, bytes, components };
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

  /** Zeroes a field, ghosts and all. */
  clear(field: Field): void {
    const { start, end, cost } = this.planes, { bytes, components } = field;
    const stored = this.over({ start: start - GHOSTS, end: end + GHOSTS, cost });
    kernels.clear(stored, { field, bytes, components });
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
    const corner = first * this.strideZ - GHOSTS * (this.strideY + 1);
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

  /** The values in a component before its cell (0, 0, 0). */
  private get origin(): number {
    return SLACK + GHOSTS * this.strideY + (GHOSTS - this.planes.start) * this.strideZ;
  }

  private planeValues({ address, bytes }: Field, plane: number): Float32Array | Float64Array {
    const first = address + bytes * plane * this.strideZ, { heap } = this.team;
    const length = this.strideZ - GHOSTS * (this.strideY + 1);
    return bytes === 4 ? heap.floats(first, length) : heap.doubles(first, length);
  }

  private allSums(): Float64Array {
    if (this.ranks.size > 1) {
      this.sums.fill(0, 0, 2 * this.planes.start).fill(0, 2 * this.planes.end);
      this.ranks.merge(this.sumBytes);
    }
    return this.sums;
  }
}
