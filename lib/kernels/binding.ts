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

const SETTERS = {
  bool: "setUint8",
  i32: "setInt32",
  usize: "setUint32",
  f32: "setFloat32",
  f64: "setFloat64",
} as const;

export interface Struct<Members> {
  bytes: number;
  offsets: Record<keyof Members, number>;
  /** The records one after another, as kernels read them. */
  pack(records: readonly Members[]): Uint8Array;
}

export function struct<Members extends Values>(
  bytes: number,
  places: Record<keyof Members, [type: keyof typeof SETTERS, offset: number]>,
): Struct<Members> {
  return {
    bytes,
    offsets: Object.fromEntries(
      Object.entries(places).map(([name, [, offset]]) => [name, offset]),
    ) as Struct<Members>["offsets"],
    pack(records) {
      const view = new DataView(new ArrayBuffer(bytes * records.length));
      for (const [name, [type, offset]] of Object.entries(places)) {
        const set = view[SETTERS[type]].bind(view);
        records.forEach((record, at) => set(at * bytes + offset, numberOf(record[name]), true));
      }
      return new Uint8Array(view.buffer);
    },
  };
}
