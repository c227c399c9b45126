/**
 * Sets the two methods of reconstruction side by side on the same events, at 32 cells a diameter.
 *
 *     deno run --allow-read scripts/compare_methods.ts
 */
import { startTeam } from "../lib/kernels/kernels.ts";
import { combine } from "../lib/mesh/components.ts";
import { volume } from "../lib/mesh/measures.ts";
import { changeTopology, newFronts } from "../lib/topology/change.ts";
import {
  dimpledDisc,
  displacement,
  pinchedThread,
  sceneOf,
  twoDrops,
} from "../lib/topology/testing/event_scenes.ts";

/** In cells from the event. */
const FAR = 12;
const REPEATS = 3;

const EVENTS = [
  { scene: sceneOf(twoDrops(16, 0.05), 0.1), x: 0 },
  { scene: sceneOf(pinchedThread(12, 0.4), 0.5, 0.5), x: 12 },
  { scene: sceneOf(dimpledDisc(20, 0.4), 0.5), x: 0 },
];

const team = await startTeam();
console.log(
  `| Event | Method | Volume error | Moved past ${FAR} cells | Unchanged past | CPU ms |`,
);
console.log("| --- | --- | --- | --- | --- | --- |");
for (const { scene: { name, surfaces, settings }, x } of EVENTS) {
  for (const method of ["published", "conservative"] as const) {
    const runs = Array.from({ length: REPEATS }, () => {
      const fronts = newFronts(structuredClone(surfaces)), start = process.cpuUsage();
      const events = changeTopology(team, fronts, { ...settings, method }, 0, Infinity);
      return { fronts, events, milliseconds: process.cpuUsage(start).user / 1000 };
    });
    const before = combine(surfaces), after = combine(runs[0].fronts.bodies);
    const moved = (radius: number): number => displacement(before, after, [x, 0, 0], radius);
    const reach = Array.from({ length: FAR }, (_, n) => n + 1).find((radius) =>
      moved(radius) === 0
    );
    const row = [
      `${runs[0].events.map(({ kind }) => kind)}, ${name}`,
      method,
      (volume(after) / volume(before) - 1).toExponential(1),
      moved(FAR).toPrecision(2),
      reach ?? "all moves",
      Math.min(...runs.map((run) => run.milliseconds)).toFixed(0),
    ];
    console.log(`| ${row.join(" | ")} |`);
  }
}
team.close();
