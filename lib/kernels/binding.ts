/** What the generated calls and layouts are made of. */
import type { Span, Team } from "../parallel/team.ts";

/** A field on the heap, as a kernel takes it. */
export interface AnyField<Bytes extends 4 | 8 = 4 | 8> {
  address: number;
  /** Of one value. */
  bytes: Bytes;
}
export type Floats = AnyField<4>;
export type Doubles = AnyField<8>;

/** Planes of a grid or a patch, and the team that works on them. `address` is of its `Block` or `Patch`. */
export interface Slab {
  team: Team;
  planes: Span;
  address: number;
  /** If there are any, the kernel runs on each of these instead: the boxes of a nest, or many patches. */
  parts?: readonly Slab[];
}

type Value = number | boolean | AnyField;
type Values = Record<string, Value>;

function numberOf(value: Value): number {
  return typeof value === "object" ? value.address : +value;
}

/** A kernel that works on a grid or a patch. */
export function gridKernel<Args extends Values>(
  name: string,
  order: (keyof Args)[],
): (slab: Slab, args: Args) => void {
  return ({ team, planes, address, parts }, args) => {
    const values = order.map((key) => numberOf(args[key]));
    if (parts) team.runParts(name, parts, ...values);
    else team.run(name, planes, address, ...values);
  };
}

/** A kernel whose items are anything else. */
export function teamKernel<Args extends Values>(
  name: string,
  order: (keyof Args)[],
): (team: Team, span: Span, args: Args) => void {
  return (team, span, args) => team.run(name, span, ...order.map((key) => numberOf(args[key])));
}

export interface Struct<Members> {
  bytes: number;
  offsets: Record<keyof Members, number>;
  /** The records one after another, as kernels read them. */
  pack(records: readonly Members[]): Uint8Array;
}

export function struct<Members extends Values>(
  bytes: number,
  offsets: Record<keyof Members, number>,
  write: (view: DataView, at: number, record: Members) => void,
): Struct<Members> {
  return {
    bytes,
    offsets,
    pack(records) {
      const packed = new Uint8Array(bytes * records.length), view = new DataView(packed.buffer);
      for (let n = 0; n < records.length; n++) write(view, n * bytes, records[n]);
      return packed;
    },
  };
}
