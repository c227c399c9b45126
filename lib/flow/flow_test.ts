import { startTeam } from "../kernels/kernels.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../std/assert.ts";
import { singleGrid } from "../grid/layout.ts";
import { refitFlow } from "./refit.ts";
import { measureMotion } from "./integrals.ts";
import { cellFields } from "./sampling.ts";
import { axis, march, newFlow, side, start, worstError } from "./testing/flows.ts";

const { sin, cos, exp, PI } = Math;

/** Fills the indicator with a ball of the given radius in cells. */
function addBall({ grid, fields }, [x, y, z], radius) {
  const [columns, rows] = grid.extents, [fx, fy, fz] = grid.axes.map(({ faces }) => faces);
  for (let k = 0; k < grid.cells[2]; k++) {
    const inside = (_, at) =>
      +(Math.hypot(fx[at % columns] - x, fy[Math.floor(at / columns)] - y, fz[k] - z) < radius);
    grid.writePlane(fields.indicator, k, Float64Array.from({ length: columns * rows }, inside));
  }
}

Deno.test("a drifting Beltrami flow converges at second order", async () => {
  const team = await startTeam();
  const errors = [12, 24].map((count) => {
    const flow = newFlow(team, [0, 1, 2].map(() => axis(2 * PI, count, "periodic")), 0.1);
    start(flow, [
      (_, y, z) => sin(z) + cos(y),
      (x, _, z) => sin(x) + cos(z) + 1,
      (x, y) => sin(y) + cos(x),
    ]);
    march(flow, count, 0.8 / count);
    return worstError(flow, 0, (_, y, z) => (sin(z) + cos(y - 0.8)) * exp(-0.08));
  });
  assertGreater(Math.log2(errors[0] / errors[1]), 1.7, `${errors}`);
  assertLess(errors[1], 0.03);
});

for (const across of [0, 1, 2]) {
  Deno.test(`a stiff channel flow settles on its parabola, walls across ${across}`, async () => {
    const along = (across + 1) % 3, unit = [0, 1, 2].map((index) => +(index === along));
    const axes = [0, 1, 2].map((index) =>
      index === across
        ? axis(1, 40, "wall", side("wall", unit), [[0, 8], [32, 40]])
        : axis(0.125, 5, index === along ? "periodic" : "symmetry")
    );
    const flow = newFlow(await startTeam(), axes, 1, unit.map((share) => 8 * share));
    march(flow, 60, 0.02);
    const exact = (...place) => place[across] * (5 - 4 * place[across]);
    assertLess(worstError(flow, along, exact), 0.01);
  });

  Deno.test(`a stream passes open faces unchanged, along ${across}`, async () => {
    const axes = [0, 1, 2].map((index) => axis(1, 8, index === across ? "open" : "symmetry"));
    const flow = newFlow(await startTeam(), axes, 0.1);
    start(flow, [0, 1, 2].map((index) => (...place) => index === across ? 2 * place[index] : 0));
    march(flow, 10, 0.05);
    assertLess(worstError(flow, across, () => 1), 1e-3);
  });
}

Deno.test("the pressure takes few iterations at any density ratio, size and stretching", async () => {
  const team = await startTeam();
  for (const ratio of [1e-3, 1e3]) {
    for (const [count, zones] of [[20, []], [48, []], [600, [[288, 312]]]]) {
      const axes = [0, 1, 2].map(() => axis(1, count, "wall", "wall", zones));
      const flow = newFlow(team, axes, 0, [0, -1, 0], ratio);
      addBall(flow, [count / 2, count / 2, count / 2], 7);
      // From rest there is no flux to measure by, so the solve goes on to round-off.
      flow.advance(0.01);
      assertLess(flow.history.pressureIterations, 32, `ratio ${ratio}, ${count} cells`);
      assertGreater(measureMotion(flow).speed, 0.005);
    }
  }
});

Deno.test("a flow has the same bits on one thread and on three", async () => {
  const results = [];
  for (const threads of [1, 3]) {
    const team = await startTeam(threads);
    const axes = [
      axis(1, 21, "wall"),
      axis(1, 30, "open", "open", [[9, 19]]),
      axis(1, 19, "periodic"),
    ];
    const flow = newFlow(team, axes, 0.05, [0, -1, 0], 0.01);
    for (let step = 0; step < 4; step++) {
      flow.clearSources();
      addBall(flow, [10, 14, 9], 4);
      flow.advance(0.01);
    }
    results.push(cellFields(flow));
    team.close();
  }
  assertEquals(results[0], results[1]);
});

Deno.test("a refit keeps a linear profile and the kinetic energy", async () => {
  const team = await startTeam(), heapStart = team.heap.top;
  const axes = (zone) => [
    axis(2, 64, "periodic", "periodic", [zone]),
    axis(2, 64, "wall", side("wall", [2, 0, 0]), [zone]),
    axis(2, 64, "symmetry", "symmetry", [zone]),
  ];
  const flow = newFlow(team, axes([20, 30]), 1);
  start(flow, [(_, y) => y, () => 0, () => 0]);
  const { energy } = measureMotion(flow),
    refitted = refitFlow(flow, singleGrid(axes([27, 41])), heapStart);
  assertLess(worstError(refitted, 0, (_, y) => y), 1e-12);
  assertAlmostEquals(measureMotion(refitted).energy / energy, 1, 2e-3);
});
