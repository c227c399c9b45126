import { assertEquals, assertRejects } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { checkSameCase, identify } from "./identity.ts";
import { completeCase } from "./stored_case.ts";
import { caseOf, STIRRED } from "./testing/cases.ts";

/** As a release without these keys would have stored it. */
function withoutDefaults(setup) {
  const { topology: _, front: __, time: { cfl: ___, ...time }, ...rest } = structuredClone(setup);
  delete rest.boundary.z[1].velocity;
  return { ...rest, time };
}

Deno.test("a key that a stored case lacks is the same as its default, and no other", async () => {
  const setup = await caseOf(STIRRED), stored = identify(withoutDefaults(setup));
  assertEquals(await completeCase(stored.case), setup);
  await checkSameCase(stored, identify(setup), "here");
  await checkSameCase(identify(setup), stored, "here");
  const changed = identify(await caseOf(STIRRED, "front.edge=0.5"));
  await assertRejects(() => checkSameCase(stored, changed, "here"), InputError, "front.edge was");
});

Deno.test("a stored case that would now be refused keeps its values, and gets defaults", async () => {
  const setup = await caseOf(STIRRED);
  setup.domain.margin = 1;
  assertEquals(await completeCase(withoutDefaults(setup)), setup);
});
