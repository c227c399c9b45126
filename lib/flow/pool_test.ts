import { Grid } from "../grid/grid.ts";
import { startTeam } from "../kernels/kernels.ts";
import { assertAlmostEquals, assertLess } from "../std/assert.ts";
import { DEFAULT_SCHEME } from "./fields.ts";
import { Flow } from "./flow.ts";
import { measureMomentum, measureMotion } from "./integrals.ts";
import { valuesAt } from "./point_values.ts";
import { singleGrid } from "../grid/layout.ts";
import { refitFlow } from "./refit.ts";
import { axis, newFlow, side, turned, writeIndicator } from "./testing/flows.ts";

/** The share of liquid at a height above the surface, in cells. */
const liquid = (height) =>
  0.5 - 0.5 * Math.sin(Math.PI / 2 * Math.max(-1, Math.min(1, height / 1.5)));

const SIDES = [["wall", "symmetry"], ["periodic", "periodic"], ["slip", "periodic"]];

Deno.test("a flat pool stays at rest from the first step, and across a refit", async () => {
  const team = await startTeam(), heapStart = team.heap.top;
  let turn = 0, worst = 0;
  for (const ratio of [1e-3, 0.5, 1e3, 1e4]) {
    for (const viscosity of [0, 1e-4, 1]) {
      for (const top of ["wall", "open"]) {
        const up = turn % 3, [a, b] = SIDES[(turn >> 1) % 3], level = 30 + (0.37 * turn++) % 1;
        const axes = (zone) =>
          turned(up, [axis(2, 64, "wall", top, [zone]), axis(0.25, 8, a), axis(0.125, 4, b)]);
        const box = { low: turned(up, [27, -3, -3]), high: turned(up, [34, 11, 7]) };
        team.heap.top = heapStart;
        let flow = newFlow(team, axes([25, 36]), viscosity, turned(up, [-1, 0, 0]), ratio);
        for (let step = 0; step < 8; step++) {
          if (step === 5) flow = refitFlow(flow, singleGrid(axes([19, 37])), heapStart);
          flow.clearSources();
          writeIndicator(flow, (...place) => liquid(32 * place[up] - level));
          flow.advance(0.1, [box]);
          worst = Math.max(worst, measureMotion(flow).speed);
        }
        assertLess(worst, 1e-6, `ratio ${ratio}, viscosity ${viscosity}, ${top} top`);
      }
    }
  }
});

Deno.test("a pool rests on an open floor whose pressure is its excess weight", async () => {
  const floor = { ...side("open"), pressure: (2000 - 2) * 9.81 * 0.5 };
  const axes = [
    axis(0.125, 4, "wall"),
    axis(2, 64, floor, "open", [[10, 22]]),
    axis(0.125, 4, "slip"),
  ];
  const flow = newFlow(await startTeam(), axes, 1e-3, [0, -9.81, 0], 1000);
  for (let step = 0; step < 5; step++) {
    flow.clearSources();
    writeIndicator(flow, (_, y) => liquid(32 * y - 16));
    flow.advance(0.02, [{ low: [-3, 12, -3], high: [7, 20, 7] }]);
  }
  assertLess(measureMotion(flow).speed, 1e-6);
});

Deno.test("a layer with coarse cells inside does not set a periodic box falling", async () => {
  const axes = [
    axis(1, 4, "periodic"),
    axis(16, 64, "slip", "slip", [[26, 38]]),
    axis(1, 4, "slip"),
  ];
  const flow = newFlow(await startTeam(), axes, 0, [1, 0, 0], 5);
  writeIndicator(flow, (_, y) => liquid(4 * y - 32));
  flow.advance(0.1, [{ low: [-3, 28, -3], high: [7, 36, 7] }]);
  flow.clearSources();
  writeIndicator(flow, (_, y) => liquid(4 * y - 32));
  const { net, gross } = measureMomentum(flow);
  assertLess(Math.abs(net[0]), 1e-5 * gross);
});

/** The amplitude after `end` of half a wave on a pool, whose surface is kept as a height. */
function waveAmplitude(team, { amplitude, ratio, gravity, end, tolerance, thin }) {
  const count = 16, cell = 0.5 / count, steps = 50, dt = end / steps;
  const axes = [
    axis(0.5, count, "symmetry"),
    axis(2, 4 * count, "slip", "slip", [[24, 40]]),
    thin(cell),
  ];
  const fluids = {
    continuous: { density: 1, viscosity: 1e-5 },
    disperse: { density: ratio, viscosity: 1e-5 * ratio },
    gravity: [0, -gravity, 0],
  };
  const flow = new Flow(new Grid(team, axes), fluids, { ...DEFAULT_SCHEME, tolerance });
  const box = { low: [-3, 28, -3], high: [count + 3, 36, 7] };
  const speed = () => valuesAt(flow, [[0, 1, 0]])[0].velocity[1];
  let height = amplitude;
  for (let step = 0; step < steps; step++) {
    const before = speed(), midway = height + before * dt / 2;
    flow.clearSources();
    writeIndicator(flow, (x, y) => liquid((y - 1 - midway * Math.cos(2 * Math.PI * x)) / cell));
    flow.advance(dt, [box]);
    height += (before + speed()) * dt / 2;
  }
  return height / amplitude;
}

Deno.test("the solvers' tolerances do not show in a wave far weaker than the pool's weight", async () => {
  const team = await startTeam();
  const thins = [(cell) => axis(cell, 1, "periodic"), (cell) => axis(3 * cell, 3, "symmetry")];
  for (const [ratio, gravity, end] of [[1000, 1, 2], [3, -1, 1]]) {
    for (const thin of thins) {
      const [usual, tight] = [1, 0.001].map((tolerance) =>
        waveAmplitude(team, { amplitude: 1e-5, ratio, gravity, end, tolerance, thin })
      );
      assertLess(0.5, Math.abs(tight - 1));
      assertAlmostEquals(usual, tight, 1e-3);
    }
  }
});
