import { assertThrows } from "./assert.ts";
import { requireDeno } from "./deno_version.ts";
import { InputError } from "./errors.ts";

Deno.test("an old Deno is refused, naming the one that is needed", () => {
  for (const version of ["1.46.3", "2.5.7", "2.7.14", "2.8.2"]) {
    assertThrows(() => requireDeno(version), InputError, `2.8.3 or later, and this is ${version}`);
  }
  for (const version of ["2.8.3", "2.9.6", "2.10.0", "3.0.0+1a2b3c4"]) requireDeno(version);
});
