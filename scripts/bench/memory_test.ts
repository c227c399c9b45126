import { assertAlmostEquals } from "../../lib/std/assert.ts";
import { measureMemory } from "./memory.ts";

Deno.test("the memory that a plan states is within 25% of the process's peak", async () => {
  const { planned, peak } = await measureMemory(["swarm", 1, "front.edge=0.25"]);
  assertAlmostEquals(planned / peak, 1, 0.25, `(${planned} and ${peak} MiB)`);
});
