import { struct } from "../../lib/kernels/binding.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../../lib/std/assert.ts";
import { writeCalls, writeLayouts } from "./bindings.ts";

Deno.test("a struct's members are aligned to their own sizes", () => {
  const source =
    "@unmanaged\nexport class Job {\n  on: bool;\n  /** Not: this. */\n  to: Floats;\n  n: i32;\n  x: f64;\n}";
  assertStringIncludes(
    writeLayouts([source]),
    '(24, { on: ["bool", 0], to: ["usize", 4], n: ["i32", 8], x: ["f64", 16] })',
  );
  const packed = struct(8, { to: ["usize", 0], n: ["i32", 4] }).pack([{
    to: { address: 2 ** 31 + 4 },
    n: -1,
  }]);
  assertEquals([...new Uint32Array(packed.buffer)], [2 ** 31 + 4, 2 ** 32 - 1]);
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
