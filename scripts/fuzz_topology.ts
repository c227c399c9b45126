/**
 * Changes the topology of seeded random scenes by both methods, and checks every result.
 *
 *     deno task fuzz [COUNT] [FIRST_SEED] [--box]
 *
 * With `--box` the fronts end on the faces, edges and corners of the box, or wrap round it.
 */
import { startTeam } from "../lib/kernels/kernels.ts";
import { randomBoxScene } from "../lib/topology/testing/box_scenes.ts";
import { randomScene } from "../lib/topology/testing/random_scenes.ts";
import { checkScene } from "../lib/topology/testing/scene_check.ts";

const [count = 10000, first = 0] = Deno.args.filter((arg) => arg !== "--box").map(Number);
if (!Number.isInteger(count) || !Number.isInteger(first) || count < 1 || first < 0) {
  console.error("usage: fuzz_topology.ts [COUNT] [FIRST_SEED] [--box]");
  Deno.exit(2);
}

const team = await startTeam();
const tallies: Record<string, Record<string, number>> = {};
let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  const scene = (Deno.args.includes("--box") ? randomBoxScene : randomScene)(seed);
  for (const method of ["published", "conservative"] as const) {
    const tally = (name: string, more: number): void => {
      (tallies[name] ??= { published: 0, conservative: 0 })[method] += more;
    };
    try {
      const { fronts: { memory }, events } = checkScene(team, scene, method);
      for (const { kind } of events) tally(kind, 1);
      for (const [outcome, made] of Object.entries(memory.splices)) {
        tally(`${outcome} splices`, made);
      }
      tally("discarded", memory.discarded);
    } catch (error) {
      failures++;
      console.log(`seed ${seed} (${scene.name}), ${method}: ${String(error).split("\n")[0]}`);
    }
  }
}
team.close();
console.table(tallies);
console.log(`${count} scenes by both methods, ${failures} failures`);
Deno.exit(failures > 0 ? 1 : 0);
