import { assertAlmostEquals, assertEquals } from "../std/assert.ts";
import { elementary } from "./elementary.ts";

Deno.test("each elementary function agrees with the engine's to round-off", () => {
  const names = Object.keys(elementary).filter((name) => name in Math) as "pow"[];
  assertEquals(names.length, 15);
  for (const name of names) {
    for (let x = 0.013; x < 1; x += 0.071) {
      const exact = Math[name](x, 2.5);
      assertAlmostEquals(elementary[name](x, 2.5), exact, 1e-15 * Math.abs(exact), name);
    }
  }
});
