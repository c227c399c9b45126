import { assertEquals } from "../lib/std/assert.ts";
import { FAULTS } from "./faults.ts";

Deno.test("every planted fault still finds its one place in the source", () => {
  for (const { name, file, edits } of FAULTS) {
    const source = Deno.readTextFileSync(new URL(`../${file}`, import.meta.url));
    for (const [text] of edits) assertEquals(source.split(text).length, 2, `${name}: ${text}`);
  }
});
