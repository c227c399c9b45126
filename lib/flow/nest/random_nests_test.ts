import fc from "fast-check";
import { boxAxis } from "../../grid/layout.ts";
import { fitNest, holdsAll } from "../../grid/nest/fitting.ts";
import { makeGrid } from "../../grid/nest/nest.ts";
import { startTeam } from "../../kernels/kernels.ts";
import { assert, assertAlmostEquals, assertLess } from "../../std/assert.ts";
import { Flow } from "../flow.ts";
import { measureMomentum } from "../integrals.ts";
import { axis, march, start } from "../testing/flows.ts";

const COUNTS = { periodic: [32, 48, 80], slip: [40, 64, 88] };

const domains = fc.tuple(
  ...[0, 1, 2].map((at) =>
    fc.tuple(fc.constantFrom("periodic", ...at > 0 ? ["slip"] : []), fc.nat(2))
      .map(([type, size]) => axis(COUNTS[type][size], COUNTS[type][size], type))
  ),
);
const zones = fc.tuple(fc.integer({ min: 0, max: 99 }), fc.constantFrom(4, 5, 8, 30));
const clusters = fc.array(fc.tuple(zones, zones, zones), { minLength: 2, maxLength: 7 });

Deno.test("any fitted nest fills its domain once, and keeps the momentum along a period", async () => {
  const team = await startTeam(), fluid = { density: 1, viscosity: 0.5 };
  fc.assert(
    fc.property(domains, clusters, (axes, drawn) =>
      team.heap.scoped(() => {
        const wanted = drawn.map((cluster) =>
          cluster.map(([place, length], at) => {
            const low = place * 37 % axes[at].count;
            return [low, low + length];
          })
        );
        const layout = fitNest(axes, wanted, 1.3);
        assert(holdsAll(layout, wanted));
        const fluids = { continuous: fluid, disperse: fluid, gravity: [0, 0, 0] };
        // Advection conserves momentum exactly only on equal cells, so the root is not stretched.
        const root = axes.map((one) => boxAxis(one, layout.boxes[0].level + 1));
        const flow = new Flow(makeGrid(team, { ...layout, axes: root }), fluids);
        const [a, b, c] = axes.map(({ count }) => 2 * Math.PI / count);
        const volume = axes.reduce((all, { count }) => all * count, 1);
        start(flow, [() => 1, () => 0, () => 0]);
        assertAlmostEquals(measureMomentum(flow).net[0], volume, 1e-9 * volume);

        start(flow, [
          (_, y, z) => 1 + Math.cos(b * y) * Math.cos(c * z),
          (x, y) => Math.sin(a * x) * Math.sin(b * y),
          (x, _, z) => Math.cos(a * x) * Math.sin(c * z),
        ]);
        flow.removeDivergence(0.01);
        const { net: [before] } = measureMomentum(flow);
        march(flow, 1, 0.002);
        assertAlmostEquals(measureMomentum(flow).net[0], before, 1e-10 * volume);
        assertLess(flow.history.pressureIterations, 14);
      })),
    { seed: 16, numRuns: 4, endOnFailure: true },
  );
  team.close();
});
