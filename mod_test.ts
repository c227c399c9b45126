import { caseOf, MERGING } from "./lib/run/testing/cases.ts";
import { assertEquals, assertNotEquals, assertRejects, assertThrows } from "./lib/std/assert.ts";
import * as api from "./mod.ts";

Deno.test("the exports are the promised ones", () => {
  assertEquals(Object.keys(api), [
    ...["InputError", "RunError", "detect", "loadCase", "parseCase", "readFronts", "readRun"],
    ...["reconstruct", "runCase", "simulate"],
  ]);
});

Deno.test("the examples in mod.ts run", () => {
  const args = ["test", "--doc", "--no-check", "--allow-read", "--allow-env", "mod.ts"];
  const output = new Deno.Command(Deno.execPath(), { args, cwd: import.meta.dirname }).outputSync();
  assertEquals(output.code, 0, new TextDecoder().decode(output.stdout));
});

Deno.test("a script cannot harm a simulation by what it reads, nor step it wrongly", async () => {
  const setup = await caseOf(MERGING, "time.end=0.02");
  await assertRejects(() => api.simulate(setup, { threads: 0 }), api.InputError, "threads");
  using simulation = await api.simulate(setup);
  const hash = simulation.stateHash();
  simulation.bodies[0].positions.fill(0);
  simulation.fields().velocity.fill(0);
  assertEquals(simulation.stateHash(), hash);

  simulation.step(0.01);
  assertEquals([simulation.time, simulation.done], [0.01, false]);
  assertNotEquals(simulation.stateHash(), hash);
  assertThrows(() => simulation.step(0.01), api.InputError, "from t = 0.01 to 0.01");
  while (!simulation.done) simulation.step();
  assertThrows(() => simulation.step(), api.InputError, "past time.end");
  simulation.close();
  assertThrows(() => simulation.fields(), api.RunError, "closed");
});
