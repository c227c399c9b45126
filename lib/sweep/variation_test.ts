import { assert, assertEquals, assertThrows } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { shareCores } from "./jobs/schedule.ts";
import { combinations, folderName, parseVariations } from "./variation.ts";

Deno.test("values are split at the commas outside brackets and quotes", () => {
  const variations = parseVariations(["body.0.velocity=[1,0,0], [max(1,2),0,0]", 'a="x,y",2 mm']);
  assertEquals(variations[0].key, "body[0].velocity");
  assertEquals(combinations(variations), [
    ["[1,0,0]", '"x,y"'],
    ["[1,0,0]", "2 mm"],
    ["[max(1,2),0,0]", '"x,y"'],
    ["[max(1,2),0,0]", "2 mm"],
  ]);
  const many = Array.from({ length: 50 }, (_, n) => n).join();
  for (
    const [options, message] of [
      [["a"], "expected KEY="],
      [["a=1,,2"], "empty"],
      [["a=1,2,1"], "1 is there twice"],
      [["b[0]=1", "b.0=2"], "names b[0] twice"],
      [[`a=${many}`, `b=${many}`], "2500 runs"],
    ] as const
  ) assertThrows(() => parseVariations([...options]), InputError, message);
});

Deno.test("a run's folder is named by its values, safely and without doubt", () => {
  assertEquals(
    folderName(["parameters.weber", "domain.cell"], ["20", "1/24"]),
    "weber=20_domain.cell=1over24",
  );
  const texts = [
    "1 mm",
    "1 m",
    "2*3",
    "2^3",
    "../..",
    "a".repeat(300),
    "a".repeat(301),
    "1.",
    "1",
  ];
  const names = texts.map((text) => folderName(["body[0].radius"], [text]).toLowerCase());
  assertEquals(new Set(names).size, texts.length);
  assert(names.every((name) => /^body[\w.=+-]{1,130}\w$/.test(name)), `${names}`);
});

Deno.test("spare cores go to the runs that would end last", () => {
  assertEquals(shareCores([16, 5, 1], 8), [5, 2, 1]);
  assertEquals(shareCores([1, 1, 1], 4), [2, 1, 1]);
});
