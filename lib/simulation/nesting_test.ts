import { join } from "node:path";
import { parseCase } from "../case/case.ts";
import { sphere } from "../mesh/remesh/shapes.ts";
import { launch } from "../parallel/mpi_launch.ts";
import { lacks, outcomeOf } from "../parallel/testing/mpi.ts";
import { assert, assertAlmostEquals, assertEquals, assertGreater } from "../std/assert.ts";
import { firstLayout } from "./nesting.ts";
import { planRun } from "./plan.ts";
import { Simulation } from "./simulation.ts";
import { observed, STREAM } from "./testing/nested_stream.ts";
import { ball, run } from "./testing/runs.ts";

/** Bubbles 6 cells across, with a Galilei number of 30 and a Bond number of 2. */
function bubbles(places) {
  return {
    domain: { min: [0, 0, 0], max: [200, 200, 200], cell: 1 },
    fluid: {
      continuous: { density: 1, viscosity: 0.49 },
      disperse: { density: 0.01, viscosity: 0.0049 },
      surface_tension: 18,
      gravity: [0, -1, 0],
    },
    body: places.map((place) => ball([place, place, place], 3)),
    time: { end: 0.8, max_step: 0.16 },
  };
}

const DIAGONAL = [30, 58, 86, 114, 142, 170];

Deno.test("six bubbles on a diagonal each rise as one does alone", async () => {
  const [six, one] = [await run(bubbles(DIAGONAL)), await run(bubbles([100]))];
  assertGreater(six.statistics.boxes, 6);
  const [{ velocity_y: alone }] = one.bodies;
  for (const { velocity_y } of six.bodies) assertAlmostEquals(velocity_y, alone, 0.01 * alone);
});

Deno.test("one cluster, a row, a uniform grid and a pool at an open face keep one grid", async () => {
  const { domain, body } = bubbles(DIAGONAL);
  const pool = { shape: "implicit", formula: "y - 10" };
  for (
    const [change, isNested] of [
      [{}, true],
      [{ body: [ball([100, 100, 100], 30)] }, false],
      [{ body: DIAGONAL.map((x) => ball([x, 100, 100], 3)) }, false],
      [{ domain: { ...domain, grid: "uniform" } }, false],
      [{ body: [pool, ...body], front: { edge: 2 }, boundary: { y: "open" } }, false],
    ]
  ) {
    const { layout } = await planRun(await parseCase({ ...bubbles(DIAGONAL), ...change }));
    assertEquals(layout.boxes.length > 0, isNested, JSON.stringify(change));
  }
});

Deno.test("a saving of under a half starts a nest only on a large grid", async () => {
  const domain = { min: [0, 0, 0], max: [400, 400, 400], cell: 1 };
  const setup = await parseCase({ ...bubbles([200]), domain });
  const isNested = (radius, place) => {
    const bodies = [sphere([130, 130, 130], radius, 10), sphere([place, place, place], 3, 1)];
    return firstLayout(setup, bodies).boxes.length > 0;
  };
  // One grid would have 2.9 and 3.2 million cells.
  assertEquals([isNested(38, 205), isNested(40, 210)], [false, true]);
});

let unbroken;

Deno.test("nested boxes give the same bits after a restart, on two threads", async () => {
  const setup = await parseCase(STREAM), { end } = setup.time;
  const first = await Simulation.create(setup), { series } = first.measure();
  while (first.steps < 7) first.step(end);
  const second = await Simulation.create(setup, { restore: first.save(), threads: 2 });
  assertEquals(first.statistics().refits, 0);
  for (const simulation of [first, second]) while (simulation.time < end) simulation.step(end);
  second.fields();
  unbroken = observed(first);
  assertEquals(observed(second), unbroken);
  assert(unbroken.refits > 0 && unbroken.boxes > 0);
  // In a periodic box the mean pressure gradient carries the weight.
  const now = first.measure().series;
  for (const name of ["momentum_x", "momentum_y", "momentum_z"]) {
    assertAlmostEquals(now[name], series[name], 1e-4 * Math.abs(series[name]));
  }
  for (const simulation of [first, second]) simulation.close();
});

Deno.test("and on two ranks", { ignore: lacks("MPICH") }, async () => {
  const job = join(import.meta.dirname, "testing/nested_stream.ts");
  const { code, stdout, stderr } = await outcomeOf(launch("MPICH", 2, [job]));
  assertEquals(code, 0, stderr);
  assertEquals(JSON.parse(stdout), unbroken);
});
