import { parseCase } from "../case/case.ts";
import { MOST_BODIES } from "../case/case_checks.ts";
import { compileFormula } from "../case/formula.ts";
import { sphere } from "../mesh/remesh/shapes.ts";
import { assertAlmostEquals, assertRejects } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { outlineOfRegion } from "./limits.ts";
import { planRun } from "./plan.ts";

const PHASE = { density: 1, viscosity: 0.01 };
const BALL = { shape: "sphere", center: [0.5, 0.5, 0.5], radius: 0.45 };
const GYROID = "sin(150 x) cos(150 y) + sin(150 y) cos(150 z) + sin(150 z) cos(150 x)";

function caseWith(cells: number, body: object[], more = {}) {
  return parseCase({
    domain: { min: [0, 0, 0], max: [1, 1, 1], cell: 1 / cells },
    fluid: { continuous: PHASE, disperse: PHASE, surface_tension: 1 },
    time: { end: 1 },
    body,
    ...more,
  });
}

function lattice(count: number, side: number) {
  return Array.from({ length: count }, (_, n) => ({
    ...BALL,
    center: [n, n / side, n / side ** 2].map((place) => (Math.floor(place) % side + 0.5) / side),
    radius: 0.4 / side,
  }));
}

Deno.test("fronts and grids past the limits are refused before anything is meshed", async () => {
  const implicit = (formula: string) => ({ shape: "implicit", formula });
  const ball = implicit("hypot(x - 0.5, y - 0.5, z - 0.5) - 0.45");
  const fine = { front: { edge: 0.1 } }, coarse = { front: { edge: 2 } };
  const needle = { shape: "ellipsoid", center: BALL.center, radii: [0.45, 0.01, 0.01] };
  const faults: [number, object[], object, string][] = [
    [200, [BALL], fine, "body[0]: meshing it takes about 24,000,000 triangles"],
    [2000, [needle], {}, "the limit is 2,000,000 a body"],
    [200, [{ shape: "mesh", file: "ball.stl" }], fine, "the limit is 2,000,000 a body"],
    [128, [implicit(GYROID)], {}, "the limit is 2,000,000 a body"],
    [128, lattice(64, 4), fine, "body: together they have about 30,000,000 triangles"],
    [16, [BALL], { topology: { cell: 1e-4 } }, "topology.cell: at 0.0001 cells"],
    [16, [BALL], { topology: { cell: 0.02 } }, "points, and the limit is 250,000,000"],
    [16, [ball], { topology: { cell: 1e-3 } }, "cells on the fronts"],
    [64, [BALL], { topology: { breakup_threshold: 1000 } }, "pairs of triangles"],
    [1000, [ball], {}, "body[0]: its box holds about 2,000,000,000 points"],
    [256, [implicit(`${"x + ".repeat(900)}1`)], {}, "points × characters"],
    [500, [BALL], coarse, "domain.cell: a grid of"],
    [500, [ball], coarse, "domain.cell: a grid of"],
  ];
  const loadMesh = () => Promise.resolve(sphere([0.5, 0.5, 0.5], 0.45, 0.2));
  for (const [cells, bodies, more, cause] of faults) {
    const setup = await caseWith(cells, bodies, more);
    await assertRejects(() => planRun(setup, { loadMesh }), InputError, cause);
  }
  await assertRejects(() => caseWith(256, lattice(MOST_BODIES + 1, 30)), InputError, "the limit");
});

Deno.test("a case that never changes its topology has no auxiliary grid to limit", async () => {
  await planRun(await caseWith(8, [BALL], { topology: { cell: 1e-4, threshold: 0 } }));
});

Deno.test("the area of an implicit body is estimated, with the faces that its box cuts", async () => {
  // A gyroid has an area of 3.09 in a periodic cell of side 1, and covers half of each face.
  const known = [[GYROID, 3.09 * 150 / (2 * Math.PI) + 3], ["y - 0.5", 4]] as const;
  for (const [formula, area] of known) {
    const values = await compileFormula(formula, ["x", "y", "z"]);
    const contains = (point) => point.every((x) => x >= 0 && x <= 1) && values(...point) < 0;
    const outline = outlineOfRegion(contains, { min: [0, 0, 0], max: [1, 1, 1] }, 1 / 300);
    // Faces along the axes cut the fewest edges: two thirds of the mean.
    assertAlmostEquals(outline.area / area, formula === GYROID ? 1 : 2 / 3, 0.1, formula);
  }
});

Deno.test("triangles count towards the memory, and too little of it is refused", async () => {
  const setup = await caseWith(16, [BALL], { front: { edge: 0.2 } });
  const { bytes } = await planRun(await caseWith(16, [BALL]));
  await assertRejects(() => planRun(setup, { memoryLimit: bytes }), InputError, "triangles, needs");
});
