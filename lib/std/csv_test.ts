import { assertEquals } from "./assert.ts";
import { parse, stringify } from "./csv.ts";

Deno.test("numbers read back exactly", () => {
  const numbers = [0.1 + 0.2, -1 / 3, 1e-310, Number.MAX_VALUE, NaN, -Infinity];
  assertEquals(parse(stringify([numbers]))[0].map(Number), numbers);
});

Deno.test("texts stay texts, also in a spreadsheet", () => {
  const text = stringify([{ a: 'x, "y"\nz', b: "=1+1" }], { columns: ["b", "a"] });
  assertEquals(parse(text, { skipFirstRow: true }), [{ b: "'=1+1", a: 'x, "y"\nz' }]);
});
