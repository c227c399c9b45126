import { assertAlmostEquals, assertLess } from "../../std/assert.ts";
import { ball, box, fluids, PERIODIC, run } from "../testing/runs.ts";

const IMPACTS = {
  "a mirror": {
    domain: box(12, 10, 10),
    boundary: { ...PERIODIC, x: "symmetry" },
    body: [ball([5.1, 5, 5], 3, [-1, 0, 0])],
  },
  "another across a periodic face": {
    domain: box(20, 10, 10),
    boundary: PERIODIC,
    body: [ball([5.1, 5, 5], 3, [-1, 0, 0]), ball([14.9, 5, 5], 3, [1, 0, 0])],
    topology: { coalescence: false },
  },
};

for (const [name, scene] of Object.entries(IMPACTS)) {
  Deno.test(`a nearly solid drop that strikes ${name} stops where short steps stop it`, async () => {
    const [usual, short] = await Promise.all([{}, { max_step: 0.03 }].map(async (more) => {
      const time = { end: 3, ...more };
      return (await run({ ...scene, fluid: fluids(50, 1e4, 0.01, 1e6), time })).bodies[0];
    }));
    assertLess(Math.abs(usual.velocity_x), 0.05);
    assertAlmostEquals(usual.centroid_x, short.centroid_x, 0.02);
  });
}
