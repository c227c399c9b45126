/** A stiff flow that is carried from nest to nest and through a single grid, alone or on ranks. */
import { singleGrid } from "../../grid/layout.ts";
import { startTeam } from "../../kernels/kernels.ts";
import type { Communicator } from "../../parallel/communicator.ts";
import { runOnRanks } from "../../parallel/mpi.ts";
import { measureMomentum, measureMotion } from "../integrals.ts";
import { refitFlow } from "../refit.ts";
import { axis, layoutOf, march, nestedFlow, start } from "./flows.ts";

/** Its energy and momentum on each layout. */
export async function refittedNests(threads: number, ranks?: Communicator) {
  const team = await startTeam(threads, ranks), heapStart = team.heap.top;
  const axes = [axis(1, 30, "wall", "open"), axis(1, 32, "periodic"), axis(1, 32, "periodic")];
  const overlapping = [
    [1, [0, 20], [0, 20], [20, 40]],
    [1, [12, 30], [16, 36], [12, 24]],
    [0, [0, 14], [6, 14], [26, 34]],
  ];
  let flow = nestedFlow(team, axes, [[0, [8, 20], [0, 32], [4, 14]]], 1);
  start(flow, [() => 0, (x, _, z) => x * z * (1 - z), (x, y) => x + y * (1 - y)]);
  const results = [layoutOf(axes, overlapping), singleGrid(axes), layoutOf(axes, overlapping)].map(
    (layout) => {
      flow = refitFlow(flow, layout, heapStart);
      flow.removeDivergence();
      march(flow, 2, 0.01);
      return [measureMotion(flow), measureMomentum(flow)];
    },
  );
  team.close();
  return results;
}

if (import.meta.main) {
  Deno.exit(
    await runOnRanks(async (ranks) => {
      const results = await refittedNests(1, ranks);
      if (ranks.rank === 0) console.log(JSON.stringify(results));
    }),
  );
}
