import fc from "fast-check";
import { assertEquals, assertRejects } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { parseCase } from "./case.ts";

const SPHERE = { shape: "sphere", center: [0.5, 0.5, 0.5], radius: 0.25 };
const CASE = {
  domain: { min: [0, 0, 0], max: [1, 2, 1], cell: "1/32" },
  boundary: { y: ["wall", { type: "wall", velocity: ["2 mm/s", 0, 0] }] },
  fluid: {
    continuous: { density: 1000, viscosity: "1 cP" },
    disperse: { density: 100, viscosity: 0 },
    surface_tension: 24.5,
  },
  body: [SPHERE],
  topology: { threshold: 0.25, breakup_threshold: 1 },
  time: { end: 3 },
};

/** A copy of the case with one value replaced. */
function changed(key: string, value: unknown): unknown {
  const copy: object = structuredClone(CASE);
  const path = key.split(".");
  const parent = path.slice(0, -1).reduce((node, part) => Reflect.get(node, part), copy);
  Reflect.set(parent, path.at(-1)!, value);
  return copy;
}

Deno.test("a case is resolved to SI with its defaults, and resolves to itself", async () => {
  const setup = await parseCase(CASE);
  assertEquals(setup.domain.cell, 0.03125);
  assertEquals(setup.boundary.x[1], { type: "symmetry", velocity: [0, 0, 0] });
  assertEquals(setup.boundary.y.map((face) => face.velocity[0]), [0, 0.002]);
  assertEquals([setup.topology.breakup_threshold, setup.topology.coalescence_threshold], [1, 0.25]);
  assertEquals(setup.output, { every: 0.03, fields: true });
  assertEquals(JSON.stringify(await parseCase(setup)), JSON.stringify(setup));
});

Deno.test("a single fluid, or a prescribed flow, needs fewer keys", async () => {
  const { domain, time, body, fluid: { continuous } } = CASE;
  assertEquals((await parseCase({ domain, time, fluid: { continuous } })).body, []);
  const prescribed = { velocity: ["y", 0, 0] };
  assertEquals((await parseCase({ domain, time, body, prescribed })).prescribed?.factor, "1");
});

Deno.test("a body may cross any face, and meet its periodic image", async () => {
  const body = [{ ...SPHERE, center: [0, 0.1, 1], radius: 0.7 }];
  for (const x of ["periodic", "symmetry", "wall"]) {
    assertEquals((await parseCase({ ...CASE, body, boundary: { x } })).body.length, 1);
  }
});

Deno.test("a sphere may lie inside another as a cavity, or within one", async () => {
  const cavity = { ...SPHERE, radius: 0.2, phase: "continuous" }, core = { ...SPHERE, radius: 0.1 };
  const { body } = await parseCase({ ...CASE, body: [SPHERE, cavity, core] });
  assertEquals(body.map(({ phase }) => phase), [undefined, "continuous", undefined]);
  const faults = [
    [[SPHERE, core, cavity], 'body[0]; for a cavity, list it after that body with phase = "'],
    [[SPHERE, { ...cavity, center: [0.5, 1, 0.5] }, core], "body[2]: with this center"],
    [[cavity, SPHERE], "body[0].phase: "],
    [[SPHERE, { ...cavity, drive: { acceleration: [1, 0, 0] } }], "body[1].drive: "],
  ];
  for (const [body, message] of faults) {
    await assertRejects(() => parseCase({ ...CASE, body }), InputError, message);
  }
});

Deno.test("a bad case is refused with the key and the cause", async () => {
  const faults: [string, unknown, string][] = [
    [
      "fluid.surface_tenson",
      1,
      'fluid: unknown key "surface_tenson"; the nearest known key is "surface_tension"',
    ],
    ["body.0.centre", 1, 'body[0]: unknown key "centre"; the nearest known key is "center"'],
    ["boundary.y.1.speed", 1, 'boundary.y[1]: unknown key "speed"'],
    ["time.end", undefined, "time.end: missing"],
    ["fluid.disperse", undefined, "fluid.disperse: missing"],
    ["fluid", undefined, "fluid: missing"],
    ["version", 2, "version: expected 1"],
    ["fluid.continuous.density", 0, "fluid.continuous.density: must be greater than 0, not 0"],
    ["fluid.disperse.viscosity", -1, "fluid.disperse.viscosity: must be 0 or more"],
    ["fluid.surface_tension", "1 kg", "fluid.surface_tension: expected a surface tension"],
    ["time.end", Infinity, "time.end: expected a number (time), not Infinity"],
    ["time.end", "0/0", 'time.end: "0/0" is NaN'],
    ["domain.max", [1, 2], "domain.max: expected a list of 3"],
    ["domain.max", [1, 0, 1], "domain.max: must be above min along y"],
    ["domain.cell", 3, "domain.cell: 3 does not fit"],
    ["domain.margin", 3, "domain.margin: must be a whole number, 4 or more"],
    ["boundary.x", "walls", 'boundary.x: expected one of "wall"'],
    ["boundary.x", ["periodic", "wall"], 'boundary.x: "periodic" must be on both faces'],
    ["boundary.y.1.velocity", [0, 1, 0], "boundary.y: a wall moves only in its own plane"],
    ["boundary.y.1.type", "open", 'boundary.y: only a "wall" can have a velocity'],
    ["body.0.shape", "cube", 'body[0].shape: the shape must be one of "sphere"'],
    [
      "body.0.center",
      [5, 0.5, 0.5],
      "body[0]: with this center and radius, the sphere lies outside",
    ],
    ["body.1", { ...SPHERE, radius: 0.1 }, "body[1]: with this center and radius, it lies inside"],
    ["body", SPHERE, "body: expected a list of tables, each headed [[body]]"],
    ["initial", { velocity: [0, "q", 0] }, 'initial.velocity[1]: cannot read "q"'],
    ["output", { every: 1e-9 }, "output.every: 1e-9 gives more than"],
    ["output", { snapshots: 1e-9 }, "output.snapshots: 1e-9 gives more than"],
    ["output", { checkpoints: 1e-9 }, "output.checkpoints: 1e-9 gives more than"],
    ["body.1", SPHERE, "body[0]: with this center and radius, it lies inside body[1]"],
  ];
  for (const [key, value, message] of faults) {
    await assertRejects(() => parseCase(changed(key, value)), InputError, message);
  }
});

Deno.test("any value at any key gives a case or an input error", async () => {
  const keys = (node: unknown): string[] =>
    typeof node !== "object" ? [] : Object.entries(node!)
      .flatMap(([key, value]) => [key, ...keys(value).map((rest) => `${key}.${rest}`)]);
  const anything = fc.anything({ withDate: true, withBigInt: true, maxDepth: 2 });
  const property = fc.asyncProperty(
    fc.constantFrom(...keys(CASE)),
    anything,
    async (key, value) => {
      await parseCase(changed(key, value)).catch((error) => assertEquals(error.name, "InputError"));
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 300 });
});
