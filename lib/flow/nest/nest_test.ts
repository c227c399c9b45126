import { join } from "node:path";
import { singleGrid } from "../../grid/layout.ts";
import { startTeam } from "../../kernels/kernels.ts";
import * as kernels from "../../kernels/generated/calls.ts";
import { launch } from "../../parallel/mpi_launch.ts";
import { lacks, outcomeOf } from "../../parallel/testing/mpi.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../../std/assert.ts";
import { Flow } from "../flow.ts";
import { measureMomentum, measureMotion } from "../integrals.ts";
import { valuesAt } from "../point_values.ts";
import { refitFlow } from "../refit.ts";
import { cellFields } from "../sampling.ts";
import {
  axis,
  faceErrors,
  layoutOf,
  march,
  nestedFlow,
  side,
  start,
  turned,
} from "../testing/flows.ts";
import { refittedNests } from "../testing/refitted_nests.ts";
import { faceLoads } from "../wall_forces.ts";

const { sin, cos, exp, PI } = Math;
const team = await startTeam();

function test(name, work) {
  Deno.test(name, () => team.heap.scoped(work));
}

/** Two boxes that overlap, one of them across a periodic side, and a finer box in the other. */
const OVERLAPPING = [
  [1, [0, 20], [0, 20], [4, 24]],
  [1, [12, 28], [16, 36], [8, 28]],
  [0, [6, 14], [6, 14], [10, 18]],
];
/** One box round a whole period, and across the two others. */
const WRAPPED = [[0, [24, 38], [0, 32], [26, 40]]];

function periodicFlow(boxes, scale, viscosity) {
  const axes = [0, 1, 2].map(() => axis(2 * PI, 32 * scale, "periodic"));
  const scaled = boxes.map((
    [level, ...zones],
  ) => [level, ...zones.map((zone) => zone.map((at) => at * scale))]);
  return nestedFlow(team, axes, scaled, viscosity);
}

/** A Beltrami flow that a stream carries. */
function beltrami(viscosity, time) {
  const stream = [0.5, 0.3, -0.2], decay = exp(-viscosity * time);
  return stream.map((speed, own) => (...place) => {
    const moved = place.map((at, along) => at - stream[along] * time);
    return speed + decay * (sin(moved[(own + 2) % 3]) + cos(moved[(own + 1) % 3]));
  });
}

/** In cells, over the time in which the fluid crosses one. */
function divergenceOf({ grid, fields, crossingRate }) {
  const { residual: out, solution: potential } = fields.scratch.pressure;
  const scale = 1 / (crossingRate * grid.unit);
  kernels.findDivergence(grid, { velocity: fields.velocity, out, potential, scale });
  return Math.sqrt(grid.total());
}

for (const [name, boxes, viscosity] of [["inertial", OVERLAPPING, 0.05], ["stiff", WRAPPED, 5]]) {
  test(`${name} flow across seams is second order`, () => {
    const [coarse, fine] = [1, 2].map((scale) => {
      const flow = periodicFlow(boxes, scale, viscosity);
      start(flow, beltrami(viscosity, 0));
      march(flow, 4 * scale, 0.025 / scale);
      assertLess(flow.history.pressureIterations, 9 * 4 * scale);
      return faceErrors(flow, beltrami(viscosity, 0.1));
    });
    assertGreater(coarse.mean / fine.mean, 3.2);
    assertGreater(coarse.worst / fine.worst, 2.2);
  });
}

test("seams make no mass and no momentum", () => {
  for (const viscosity of [0, 5]) {
    const flow = periodicFlow(OVERLAPPING, 1, viscosity);
    start(flow, beltrami(0, 0));
    const before = measureMomentum(flow);
    march(flow, 4, 2e-4);
    measureMomentum(flow).net.forEach((part, at) =>
      assertAlmostEquals(part, before.net[at], 1e-8 * before.gross)
    );
    flow.removeDivergence(1e-7);
    assertLess(divergenceOf(flow), 1e-10);
  }
});

test("a uniform shear passes seams unchanged, and pulls its walls as on one grid", () => {
  for (const first of [0, 1, 2]) {
    const walls = [0, 1].map((speed) => side("wall", turned(first, [speed, 0, 0])));
    const axes = turned(first, [
      axis(1, 32, "periodic"),
      axis(1, 35, ...walls),
      axis(1, 32, "slip"),
    ]);
    const boxes = [
      [1, ...turned(first, [[4, 28], [0, 20], [0, 20]])],
      [1, ...turned(first, [[20, 40], [12, 35], [8, 24]])],
      [0, ...turned(first, [[12, 20], [0, 10], [0, 12]])],
    ];
    const flow = nestedFlow(team, axes, boxes, 1);
    const shear = turned(first, [(...place) => place[(first + 1) % 3], () => 0, () => 0]);
    start(flow, shear);
    march(flow, 3, 0.01);
    assertLess(faceErrors(flow, shear).worst, 5e-5);
    const [low, high] = faceLoads(flow).filter(({ side }) => side.type === "wall");
    assertAlmostEquals(low.force[first], 2, 1e-3);
    assertAlmostEquals(high.force[first], -2, 1e-3);
    const points = [[0.5, 0.1, 0.1], [0.05, 0.6, 0.5], [0.37, 0.001, 0.38], [0.9, 0.1, 0.9]];
    valuesAt(flow, points.map((point) => turned(first, point))).forEach(({ velocity }, at) =>
      assertAlmostEquals(velocity[first], points[at][1], 5e-5)
    );
    const { faces, velocity } = cellFields(flow),
      volumes = faces.map((own) => own.slice(1).map((face, at) => face - own[at]));
    let flux = 0, cell = 0;
    for (const dz of volumes[2]) {
      for (const dy of volumes[1]) {
        for (const dx of volumes[0]) flux += dx * dy * dz * velocity[3 * cell++ + first];
      }
    }
    assertAlmostEquals(flux, 1 / 2, 1e-5);
  }
});

test("a jet from an inflow leaves by an open face, through boxes on both", () => {
  const steady = (at) => ({ at, isSteady: true, isUniform: false });
  const jet = (_, y, z) => 1 + exp(-20 * ((y - 0.3) ** 2 + (z - 0.5) ** 2));
  const axes = [axis(1, 32, "inflow", "open"), axis(1, 32, "periodic"), axis(1, 32, "symmetry")];
  const inlet = { axis: 0, end: 0, velocity: [steady(jet), steady(() => 0), steady(() => 0)] };
  const boxes = [[0, [0, 12], [28, 46], [8, 24]], [0, [20, 32], [4, 18], [0, 20]]];
  const flows = [boxes, [[0, [0, 32], [0, 32], [0, 32]]]].map((own) => {
    const { grid, fluids } = nestedFlow(team, axes, own, 0.02);
    const flow = new Flow(grid, fluids, undefined, undefined, [inlet]);
    start(flow, [jet, () => 0, () => 0]);
    march(flow, 12, 0.008);
    return flow;
  });
  const points = [[0.1, 0.3, 0.5], [0.5, 0.3, 0.5], [0.95, 0.3, 0.5], [0.2, 0.95, 0.5]];
  const [nested, uniform] = flows.map((flow) => valuesAt(flow, points));
  nested.forEach(({ velocity: [u] }, at) => assertAlmostEquals(u, uniform[at].velocity[0], 0.04));
  // The box is 1 long and the density 2, so the momentum is twice the flux through every plane.
  const [own, whole] = flows.map((flow) => measureMomentum(flow).net[0]);
  assertAlmostEquals(own, whole, 1e-4);
});

test("a refit keeps the divergence and the momentum, to a nest and from one", () => {
  const heapStart = team.heap.top, uniform = [0, 1, 2].map(() => axis(2 * PI, 32, "periodic"));
  let flow = periodicFlow(WRAPPED, 1, 0.05);
  start(flow, beltrami(0, 0));
  const before = measureMomentum(flow), { energy } = measureMotion(flow);
  const moved = [[0, [20, 36], [4, 20], [28, 42]]];
  for (
    const layout of [layoutOf(uniform, moved), singleGrid(uniform), layoutOf(uniform, OVERLAPPING)]
  ) {
    flow.removeDivergence(1e-6);
    flow = refitFlow(flow, layout, heapStart);
    assertLess(divergenceOf(flow), 2e-2);
    measureMomentum(flow).net.forEach((part, at) =>
      assertAlmostEquals(part, before.net[at], 1e-5 * before.gross)
    );
    assertAlmostEquals(measureMotion(flow).energy, energy, 0.05 * energy);
  }
});

Deno.test("refits give the same bits on three threads and on three ranks", async () => {
  const alone = await refittedNests(1),
    job = join(import.meta.dirname, "../testing/refitted_nests.ts");
  assertEquals(await refittedNests(3), alone);
  if (lacks("MPICH")) return;
  const { code, stdout, stderr } = await outcomeOf(launch("MPICH", 3, [job]));
  assertEquals(code, 0, stderr);
  assertEquals(JSON.parse(stdout), alone);
});
