import { assertEquals, assertRejects } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { parseCase } from "./case.ts";
import { decodeCase } from "./case_file.ts";

const CASE = `
[parameters]
speed = "sqrt($weber * (0.072 N/m) / (1000 kg/m^3) / $D)"
weber = 8
D = "1 mm + 0.44 mm"
shift = -1
side = "wall"

[domain]
min = ["-2 * $D", "-2 * $D", "-2 * $D"]
max = ["2 * $D", "2 * $D", "2 * $D"]
cell = "$D / 4"

[boundary]
x = "$side"

[fluid]
continuous = { density = "$shift^2", viscosity = 0 }
disperse = { density = 1000, viscosity = 0 }
surface_tension = 0.072

[[body]]
shape = "sphere"
center = [0, 0, 0]
radius = "$D / 2"
velocity = ["$speed", 0, 0]

[time]
end = 1
`;

const load = (set: string[]) => decodeCase(new TextEncoder().encode(CASE), ".", set);

Deno.test("a parameter stands for its whole value, in any order, and --set changes it", async () => {
  const setup = await load(["parameters.weber=20"]);
  assertEquals(setup.body[0].velocity, [1, 0, 0]);
  assertEquals([setup.domain.cell, setup.fluid.continuous.density], [0.00036, 1]);
  assertEquals([setup.boundary.x[0].type, setup.parameters?.weber], ["wall", 20]);
  assertEquals(await parseCase(setup), setup);
});

Deno.test("a wrong parameter is refused by name and place", async () => {
  const faults = {
    "parameters.webre=3": 'no parameter "webre"; the nearest is "weber"',
    "time.end=$T": 'time.end: there is no parameter "T"',
    "time.end=$constructor": 'no parameter "constructor"',
    "parameters.D=2 * $speed": "depends on itself",
    "parameters.weber=[1, 2]": "parameters.weber: expected a number",
    "parameters.D=1 s": "expected a length",
  };
  for (const [set, message] of Object.entries(faults)) {
    await assertRejects(() => load([set]), InputError, message);
  }
  const doubling = Array.from({ length: 60 }, (_, n) => [`p${n + 1}`, `$p${n} + $p${n}`]);
  const parameters = { p0: 1, ...Object.fromEntries(doubling) };
  await assertRejects(() => parseCase({ parameters }), InputError, "characters long");
});
