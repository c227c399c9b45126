import { assertEquals, assertRejects } from "../../std/assert.ts";
import { InputError } from "../../std/errors.ts";
import { parseCase } from "../case.ts";

const FLUID = { density: 1, viscosity: 1 };
const withFaces = (boundary, rest = {}) =>
  parseCase({
    domain: { min: [0, 0, 0], max: [1, 1, 1], cell: 0.25 },
    fluid: { continuous: FLUID, disperse: FLUID, surface_tension: 1 },
    time: { end: 1 },
    boundary,
    ...rest,
  });
const wall = (contact_angle) => ({ type: "wall", contact_angle });
const inflow = (speed) => ({ type: "inflow", velocity: [speed, 0, 0] });

Deno.test("faces are resolved to SI, and resolve to themselves", async () => {
  const setup = await withFaces({
    x: [
      { type: "inflow", velocity: ["y t / s^2", "2 mm/s", 0], disperse: "hypot(y, z) - 1 mm" },
      { type: "open", pressure: "2 kPa" },
    ],
    y: [{ ...wall("90°"), slip_length: "10 um" }, "wall"],
    z: { type: "slip", contact_angle: { advancing: "165 deg", receding: "15 deg" } },
  });
  const { x, y, z } = setup.boundary, still = [0, 0, 0];
  assertEquals(x[0].velocity, [0, 0.002, 0]);
  assertEquals(x[0].velocity_formula, ["y t / s^2", "0.002", "0"]);
  assertEquals(x[1], { type: "open", velocity: still, pressure: 2000 });
  assertEquals(y[0].contact_angle, { advancing: 1.5707963267949, receding: 1.5707963267949 });
  assertEquals([y[0].slip_length, y[1]], [1e-5, { type: "wall", velocity: still }]);
  assertEquals(z[1].contact_angle.receding, 0.261799387799149);
  assertEquals(JSON.stringify(await parseCase(setup)), JSON.stringify(setup));
});

Deno.test("a closed box takes inflows that cancel", async () => {
  const { boundary } = await withFaces({ x: [inflow("6 y * (1 - y) * t"), inflow("t")] });
  assertEquals(boundary.x.map(({ type }) => type), ["inflow", "inflow"]);
});

Deno.test("a face that makes no sense is refused with the cause", async () => {
  const faults = [
    [wall(60), "boundary.x.contact_angle: 60 needs its unit"],
    [[wall(1), "wall"], "boundary.x[0].contact_angle: 1 needs its unit"],
    [wall("pi/3"), "needs its unit"],
    [wall({ advancing: 80, receding: "50 deg" }), "contact_angle.advancing: 80 needs its unit"],
    [wall({ advancing: "80 deg" }), "contact_angle.receding: missing"],
    [wall("60 rad"), "must be from 15 to 165 degrees"],
    [wall("170 deg"), "must be from 15 to 165 degrees, not 170"],
    [wall("60 mm"), "is a length"],
    [wall({ advancing: "50 deg", receding: "80 deg" }), "receding contact_angle must not be"],
    [{ ...wall("60 deg"), type: "symmetry" }, 'contact_angle belongs to a face of type "wall" or'],
    [{ type: "slip", slip_length: 1 }, 'slip_length belongs to a face of type "wall"'],
    [{ type: "wall", slip_length: -1 }, "slip_length: must be 0 or more"],
    [{ type: "wall", pressure: 1 }, 'pressure belongs to a face of type "open"'],
    [{ type: "open", disperse: "y" }, 'disperse belongs to a face of type "inflow"'],
    [{ type: "wall", velocity: [0, "t", 0] }, 'only an "inflow" can have formulas'],
    [["inflow", "open"], 'an "inflow" needs a velocity'],
    [[inflow(2), "wall"], "bring in a net volume of 2 in unit time"],
    [["wall", inflow("t^2")], 'the "inflow" faces take out'],
    [[{ ...inflow(1), disperse: "t" }, "open"], 'boundary.x[0].disperse: cannot read "t"'],
  ];
  for (const [x, message] of faults) {
    await assertRejects(() => withFaces({ x }), InputError, message);
  }
  const x = [{ ...inflow(1), disperse: "y" }, "open"];
  const alone = { fluid: { continuous: FLUID } }, given = { prescribed: { velocity: [1, 0, 0] } };
  await assertRejects(() => withFaces({ x }, alone), InputError, "fluid.disperse: missing");
  await assertRejects(() => withFaces({ x }, given), InputError, "no flow is solved");
});
