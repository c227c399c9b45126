import { findCrossings } from "../mesh/search/crossings.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../std/assert.ts";
import { ball, box, fluids, PERIODIC, run } from "./testing/runs.ts";

const kinds = ({ events }) => events.map(({ kind }) => kind);

/** Two unequal drops that meet off-centre, near the point `at`. */
function meeting([x, y, z], end) {
  return {
    domain: box(28, 20, 20),
    boundary: PERIODIC,
    fluid: fluids(20, 0.2, 1),
    body: [
      ball([x - 5.5, y - 1, z], 5, [0.3, 0, 0]),
      ball([x + 5, y + 1, z + 0.5], 3.5, [-0.4, 0, 0]),
    ],
    time: { end },
  };
}

Deno.test("unequal drops merge off-centre, with one hash on 1, 2 and 3 threads", async () => {
  for (const method of ["conservative", "published"]) {
    const runs = [], input = { ...meeting([14, 10, 10], 10), topology: { method } };
    for (const threads of [1, 2, 3]) runs.push(await run(input, { threads }));
    assertEquals([kinds(runs[0]), runs[0].series.bodies], [["coalescence"], 1]);
    assertEquals(runs.map(({ hash }) => hash), runs.map(() => runs[0].hash));
  }
});

Deno.test("drops that merge across a periodic corner end as those that merge mid-box", async () => {
  const input = meeting([28, 20, 20], 16);
  input.body[1].center = [5, 1, 0.5];
  const [corner, middle] = [await run(input), await run(meeting([14, 10, 10], 16))];
  assertEquals([kinds(corner), corner.bodies[0].genus], [kinds(middle), middle.bodies[0].genus]);
  assertEquals(corner.series.bodies, 1);
  assertAlmostEquals(corner.series.volume / corner.first.series.volume, 1, 1e-10);
  assertAlmostEquals(corner.series.area / middle.series.area, 1, 0.01);
});

Deno.test("a gap just above the threshold leaves two bodies, and one just below leaves one", async () => {
  for (const method of ["conservative", "published"]) {
    const apart = (gap) =>
      run({
        domain: box(28, 16, 16),
        fluid: fluids(1, 0.1, 1),
        body: [ball([9 - gap / 2, 8, 8], 5), ball([19 + gap / 2, 8, 8], 5)],
        topology: { method, threshold: 0.5 },
        time: { end: 1 },
      });
    const [above, below] = [await apart(0.55), await apart(0.45)];
    assertEquals([above.series.bodies, kinds(above)], [2, []]);
    assertEquals([below.series.bodies, kinds(below)], [1, ["coalescence"]]);
  }
});

function bouncing(topology) {
  return {
    domain: box(40, 20, 20),
    fluid: fluids(100, 0.05, 1),
    body: [ball([13.5, 10, 10], 5, [0.3, 0, 0]), ball([26.5, 10, 10], 5, [-0.3, 0, 0])],
    topology,
    time: { end: 45 },
  };
}

Deno.test("drops merge with a short drainage time, and bounce uncrossed with a long one", async () => {
  const short = await run(bouncing({ drainage_time: 2 }));
  assertEquals(kinds(short)[0], "coalescence");
  assertEquals(short.bodies.filter(({ volume }) => volume > 0).length, 1);

  const uncrossed = ({ bodies }) => assertEquals(findCrossings(bodies).length, 0);
  const long = await run(bouncing({ drainage_time: 100 }), {}, uncrossed);
  assertEquals(kinds(long), []);
  assertLess(long.bodies[0].velocity_x, -0.05);
  assertGreater(long.bodies[1].velocity_x, 0.05);
});

Deno.test("a coalescence ends the drives that were to last until then", async () => {
  const input = meeting([14, 10, 10], 14);
  input.body[0].drive = { acceleration: [0.02, 0, 0] };
  const speeds = [];
  await run(input, {}, (simulation) => {
    if (simulation.bodies.length === 1) speeds.push(simulation.measure().series.velocity_x);
  });
  assertGreater(speeds.length, 8);
  assertLess(speeds.at(-1), speeds[0] + 0.01);
});
