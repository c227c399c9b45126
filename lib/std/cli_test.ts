import { assertEquals, assertThrows } from "./assert.ts";
import { parseArgs, parseThreads } from "./cli.ts";
import { InputError } from "./errors.ts";

const SPEC = { string: ["out"], boolean: ["resume"], collect: ["set"] };

Deno.test("options, flags and repeated options are told from arguments", () => {
  assertEquals(
    parseArgs(["a", "--set", "k=1", "--out=x y", "007", "--set", "j=-2"], SPEC) as object,
    { _: ["a", "007"], out: "x y", resume: false, set: ["k=1", "j=-2"] },
  );
});

Deno.test("bad usage is an input error", () => {
  assertThrows(() => parseArgs(["--resme"], SPEC), InputError, "the nearest is --resume");
  assertThrows(() => parseArgs(["--out"], SPEC), InputError, "--out");
  assertThrows(() => parseArgs(["--out", "--resume"], SPEC), InputError, "--out");
  assertThrows(() => parseArgs(["--out", ""], SPEC), InputError, "--out is empty");
  assertThrows(() => parseArgs(["--resume=no"], SPEC), InputError, "--resume");
  for (const text of ["0", "1.5", "two", "", "99999"]) {
    assertThrows(() => parseThreads(text), InputError, "--threads");
  }
});
