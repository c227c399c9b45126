import { coated, densities, total } from "../front/testing/coats.ts";
import { startTeam } from "../kernels/kernels.ts";
import { sphere } from "../mesh/remesh/shapes.ts";
import { assertAlmostEquals, assertEquals, assertLess } from "../std/assert.ts";
import { changeTopology } from "./change.ts";
import { newFronts, replaceFamily } from "./fronts.ts";
import { dimpledDisc, pinchedThread, sceneOf, twoDrops } from "./testing/event_scenes.ts";

for (const method of ["published", "conservative"]) {
  Deno.test(`${method}: values keep their total and their place through each event`, async () => {
    const team = await startTeam(1);
    const scenes = {
      coalescence: sceneOf(twoDrops(4, 0.05), 0.1),
      breakup: sceneOf(pinchedThread(3, 0.3), 0.5, 0.5),
      hole: sceneOf(dimpledDisc(7, 0.4), 0.5),
    };
    for (const [kind, { surfaces, settings }] of Object.entries(scenes)) {
      const fronts = newFronts(surfaces);
      fronts.bodies = surfaces.map((surface, id) => coated(id, surface, ([x]) => +(x > 0)));
      const before = total(fronts.bodies);
      const events = changeTopology(team, fronts, { ...settings, method }, 0, Infinity);
      assertEquals(events.map((event) => event.kind), [kind]);
      assertAlmostEquals(total(fronts.bodies) / before, 1, 1e-13);
      for (const { center: [x], density } of fronts.bodies.flatMap(densities)) {
        if (x < -3) assertEquals(density, 0);
        if (x > 6) assertAlmostEquals(density, 1, 0.5);
      }
    }
    team.close();
  });
}

Deno.test("what leaves with a fragment or a removed body is booked", () => {
  const [large, small] = [sphere([0, 0, 0], 3, 1), sphere([4, 0, 0], 0.5, 0.3)];
  const fronts = newFronts([large, small]);
  const parents = fronts.bodies = [large, small].map((surface, id) => coated(id, surface, () => 1));
  const children = [sphere([0, 0, 0], 3, 0.7)], fragments = [{ surface: small, size: 0.5 }];
  replaceFamily(fronts, { parents, children, fragments }, 0);
  assertLess(Math.abs(fronts.lostValues.coat - total([parents[1]])), 1e-13);
  replaceFamily(fronts, { parents: fronts.bodies, children: [], fragments: [] }, 0);
  assertAlmostEquals(fronts.lostValues.coat / total(parents), 1, 1e-13);
});
