import fc from "fast-check";
import { Buffer } from "node:buffer";
import { assertEquals, assertRejects } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { decodeCase, loadCase } from "./case_file.ts";
import { scratch } from "../std/testing/scratch.ts";
import { caseOf, MERGING } from "./testing/cases.ts";

const TEXT = `# Gouttes d'été\n${MERGING.replace("0.25", '"250000 µm"')}`;

Deno.test("a case reads the same however it was saved", async () => {
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const utf32 = Uint32Array.from("\ufeff" + TEXT, (letter) => letter.codePointAt(0)!);
  const expected = await caseOf(MERGING);
  const saved = [
    Buffer.from("\ufeff" + TEXT.replaceAll("\n", "\r\n")),
    Buffer.from(TEXT.replaceAll("\n", "\r")),
    Buffer.from(TEXT, "latin1"),
    Buffer.concat([Buffer.from("# été\n", "latin1"), Buffer.from(TEXT)]),
    ...[TEXT, "\ufeff" + TEXT].flatMap((text) => [utf16(text), utf16(text).swap16()]),
    new Uint8Array(utf32.buffer),
    Buffer.from(JSON.stringify(expected)),
  ];
  for (const bytes of saved) assertEquals(await decodeCase(bytes, "."), expected);
});

Deno.test("a line that does not parse is named, with its likely cause", async () => {
  const faults = [
    ["0,25", "write a decimal point, not a comma"],
    ["250 mm", "put a unit or formula in quotes"],
    ["1/4", "put a unit or formula in quotes"],
    ["“1/4”", "straight quotes"],
    [".25", "a digit on both sides"],
  ];
  for (const [value, cause] of faults) {
    for (const part of ["line 5: ", cause]) {
      await assertRejects(() => caseOf(MERGING.replace("0.25", value)), InputError, part);
    }
  }
  for (const value of ["0,25", "NaN"]) {
    const json = `{\n  "domain": {\n    "cell": ${value}\n  }\n}`;
    await assertRejects(() => caseOf(json), InputError, "line 3: ");
  }
});

Deno.test("overrides change, add and reach into keys", async () => {
  const setup = await caseOf(
    MERGING,
    ...["time.end=20 ms", "body[1].radius=0.5", "body.0.center[1]=-0.2", "boundary.x=periodic"],
    ...["fluid.gravity=[0, -1 cm/s^2, 0]", "topology.breakup=false", "topology.threshold=1/4"],
  );
  assertEquals(setup.time.end, 0.02);
  assertEquals(setup.body.map((body) => body.shape === "sphere" && [body.radius, body.center[1]]), [
    [0.8, -0.2],
    [0.5, 0],
  ]);
  assertEquals([setup.boundary.x[0].type, setup.fluid.gravity[1]], ["periodic", -0.01]);
  assertEquals([setup.topology.breakup, setup.topology.breakup_threshold], [false, 0.25]);
});

Deno.test("a bad override is refused", async () => {
  const faults = [
    ["time.end", "expected KEY=VALUE"],
    ["time.ned=1", 'the nearest known key is "end"'],
    ["time.end=0,5", "decimal point"],
    ["body[2].radius=1", "body is a list of 2"],
    ["body.radius=1", "body[0]"],
    ["time.end.x=1", "time.end is not a list or a table"],
    ["fluid.gravity[1]=-1", "set it as a whole"],
    ["__proto__.x=1", "expected KEY=VALUE"],
    ["constructor.prototype.x=1", 'unknown key "constructor"'],
  ];
  for (const [override, cause] of faults) {
    await assertRejects(() => caseOf(MERGING, override), InputError, cause);
  }
});

Deno.test("mesh paths are relative to the case file, and faults name that file", async () => {
  using folder = scratch();
  const path = folder.path("a case.toml");
  await assertRejects(() => loadCase(path), InputError, `Cannot read ${path}`);
  await assertRejects(() => loadCase(folder.path()), InputError, "is a folder");
  Deno.writeTextFileSync(path, `${MERGING}[[body]]\nshape = "mesh"\nfile = 'in\\drop.stl'`);
  assertEquals((await loadCase(path)).body[2], {
    shape: "mesh",
    file: folder.path("in", "drop.stl"),
    scale: 1,
  });
  await assertRejects(() => loadCase(path, ["time.end=0"]), InputError, `${path}: time.end: `);
  Deno.truncateSync(path, 5e6);
  await assertRejects(() => loadCase(path), InputError, "the limit is");
});

Deno.test("a Windows path in double quotes is refused, whatever its backslash turns into", async () => {
  for (const name of ["bubble", "drop", "front", "new", "ring", "torus", "ellipsoid", "user"]) {
    const file = `"meshes\\${name}.stl"`, body = `${MERGING}[[body]]\nshape = "mesh"\nfile = `;
    await assertRejects(() => caseOf(body + file), InputError, " / ");
    await assertRejects(() => caseOf(`${body}"a"`, `body[2].file=${file}`), InputError, " / ");
  }
});

Deno.test("deep nesting is refused", async () => {
  for (const text of [`a = ${"[".repeat(1e5)}`, `{"a": ${"[".repeat(1e5)}${"]".repeat(1e5)}}`]) {
    await assertRejects(() => caseOf(text), InputError);
  }
});

Deno.test("any damage to a file or an override gives a case or an input error", async () => {
  const originals = [Buffer.from(TEXT), Buffer.from(TEXT, "utf16le")];
  originals.push(Buffer.from(JSON.stringify(await caseOf(MERGING), null, 1)));
  const override = fc.array(fc.constantFrom(...'body time end 0 . . [ ] = = { " , a'.split(" ")));
  const property = fc.asyncProperty(
    fc.constantFrom(...originals),
    fc.nat(TEXT.length),
    fc.nat(3),
    fc.uint8Array({ maxLength: 4 }),
    fc.array(override.map((parts) => parts.join("")), { maxLength: 1 }),
    async (original, at, cut, noise, overrides) => {
      const bytes = Buffer.concat([original.subarray(0, at), noise, original.subarray(at + cut)]);
      await decodeCase(bytes, ".", overrides)
        .catch((error) => assertEquals(error.name, "InputError", error.stack));
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 600 });
});
