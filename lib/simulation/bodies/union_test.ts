import { parseCase } from "../../case/case.ts";
import { volume } from "../../mesh/measures.ts";
import { sphere } from "../../mesh/remesh/shapes.ts";
import { assertAlmostEquals, assertEquals, assertRejects } from "../../std/assert.ts";
import { InputError } from "../../std/errors.ts";
import { planRun } from "../plan.ts";
import { ball, box, fluids, PERIODIC, run } from "../testing/runs.ts";

const shape = (formula, more = {}) => ({ shape: "implicit", formula, ...more });
const cavity = (body) => ({ ...body, phase: "continuous" });
const caseOf = (body, more = {}) => ({
  domain: box(16, 16, 16),
  fluid: fluids(10, 1, 1),
  body,
  time: { end: 1 },
  ...more,
});
const BALL = 4 / 3 * Math.PI * 64, POOL = shape("y - 10.3");

async function assertVolumes(body, expected, more = {}) {
  const loadMesh = () => Promise.resolve(sphere([0, 0, 0], 4, 0.4));
  const { bodies } = await planRun(await parseCase(caseOf(body, more)), { loadMesh });
  assertEquals(bodies.length, expected.length);
  bodies.forEach((one, n) => assertAlmostEquals(volume(one) / expected[n], 1, 2e-3));
}

Deno.test("a body ends on the faces that it crosses", async () => {
  await assertVolumes([ball([0, 0, 0], 4)], [BALL / 8]);
  await assertVolumes([ball([16, 8, 16], 4)], [BALL / 4]);
  await assertVolumes([{ shape: "mesh", file: "ball.stl", center: [8, 0, 8] }], [BALL / 2]);
  await assertVolumes([ball([0, 0, 0], 4)], [BALL / 2], {
    boundary: { x: "periodic", z: "periodic" },
  });
  await assertVolumes([POOL], [256 * 10.3], { boundary: PERIODIC });
});

Deno.test("bodies that overlap become their union, across a periodic face too", async () => {
  const lens = Math.PI * (16 + 5) * 3 * 3 / 12;
  await assertVolumes([ball([5.5, 8, 8], 4), ball([10.5, 8, 8], 4)], [2 * BALL - lens]);
  await assertVolumes([ball([2.5, 8, 8], 4), ball([13.5, 8, 8], 4)], [2 * BALL - lens], {
    boundary: PERIODIC,
  });
  await assertVolumes([POOL, ball([8, 10.3, 8], 4)], [256 * 10.3 + BALL / 2]);
});

Deno.test("a cavity takes its volume from the bodies before it", async () => {
  await assertVolumes([POOL, cavity(ball([8, 5, 8], 4))], [256 * 10.3, -BALL]);
  await assertVolumes([POOL, cavity(ball([0, 5, 0], 4))], [256 * 10.3, -BALL / 4]);
  await assertVolumes([POOL, cavity(ball([8, 10.3, 8], 4))], [256 * 10.3 - BALL / 2]);
  await assertVolumes([POOL, cavity(ball([8, 5, 8], 4)), ball([8, 5, 8], 2)], [
    256 * 10.3,
    -BALL,
    BALL / 8,
  ]);
});

Deno.test("a box that is full counts as disperse, with a cavity in it or with no front at all", async () => {
  const hollow = await run(
    caseOf([shape("-1"), cavity(ball([8, 8, 8], 4))], { boundary: { y: "wall" } }),
  );
  assertAlmostEquals(hollow.series.volume, 4096 - BALL, 1e-9);
  assertEquals(hollow.series.wetted_area, 512);
  const full = await run(
    caseOf([shape("-1")], { boundary: PERIODIC, initial: { velocity: [2, 0, 0] } }),
  );
  assertAlmostEquals(full.series.momentum_x, 2 * 4096, 1e-3);
});

Deno.test("bodies that make no sense together are refused, with the cause", async () => {
  const inflow = { x: [{ type: "inflow", velocity: [1, 0, 0] }, "open"] },
    drive = { acceleration: [1, 0, 0] };
  const faults = [
    [
      [POOL, ball([8, 5, 8], 4)],
      'body[1]: it lies inside body[0], which has the same phase; for a cavity, give it phase = "continuous"',
    ],
    [[ball([8, 5, 8], 4), POOL], "body[0]: it lies inside body[1], which is listed after it"],
    [
      [shape("y - 3"), cavity(ball([8, 10, 8], 4))],
      'body[1]: with phase = "continuous" it is a cavity, but it lies in no body',
    ],
    [[POOL, shape("-1")], "body[1]: it fills the whole box"],
    [
      [POOL, { ...ball([8, 10, 8], 4), drive }],
      "body[1]: it overlaps body[0], so the two must have the same drive",
    ],
    [[POOL], "body[0]: it lies on the inflow boundary.x[0]", { boundary: inflow }],
  ];
  for (const [body, message, more] of faults) {
    await assertRejects(
      async () => await planRun(await parseCase(caseOf(body, more))),
      InputError,
      message,
    );
  }
});

Deno.test("a drop that overlaps a pool is launched alone, and a bubble in one can be launched", async () => {
  const { first } = await run(
    caseOf([POOL, ball([8, 12, 8], 3, [1, 0, 0])], {
      boundary: { x: "periodic" },
      time: { end: 0.1 },
    }),
  );
  assertAlmostEquals(first.series.momentum_x / (4 / 3 * Math.PI * 27), 1.3, 0.4);
  const { first: { bodies: [, bubble] } } = await run(
    caseOf([POOL, cavity(ball([8, 5, 8], 3, [1, 0, 0]))], { time: { end: 0.1 } }),
  );
  assertAlmostEquals(bubble.velocity_x, 1, 0.01);
});
