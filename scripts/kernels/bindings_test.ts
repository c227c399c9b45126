import { Line } from "../../lib/kernels/generated/layouts.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../../lib/std/assert.ts";
import { writeCalls, writeLayouts } from "./bindings.ts";

Deno.test("a struct's members are aligned to their own sizes", () => {
  const source =
    "@unmanaged\nexport class Job {\n  on: bool;\n  /** Not: this. */\n  to: Floats;\n  n: i32;\n  x: f64;\n}";
  assertStringIncludes(writeLayouts([source]), "(24, { on: 0, to: 4, n: 8, x: 16 }");
});

Deno.test("records are packed one after another, with addresses over 2 GiB", () => {
  const packed = Line.pack([0, 1].map((count) => ({ first: -1, count, weights: 2 ** 31 + 4 })));
  const record = (count) => [2 ** 32 - 1, count, 2 ** 31 + 4];
  assertEquals([...new Uint32Array(packed.buffer)], [...record(0), ...record(1)]);
});

Deno.test("a kernel's call names its arguments in order, and one without a span is refused", () => {
  const write = (parameters) =>
    writeCalls(
      'export { scale } from "./a";',
      () => `export function scale(${parameters}): void {}`,
    );
  assertStringIncludes(
    write("start: i32, end: i32, block: Block, out: Doubles, by: f64"),
    'gridKernel<{ out: Doubles; by: number }>("scale", ["out","by"])',
  );
  assertThrows(() => write("block: Block"), Error, "start and end");
});
