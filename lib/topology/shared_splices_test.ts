import { startTeam } from "../kernels/kernels.ts";
import { sphere } from "../mesh/remesh/shapes.ts";
import { SOLO } from "../parallel/tasks.ts";
import { assert, assertEquals } from "../std/assert.ts";
import { add } from "../std/vectors.ts";
import { changeTopology, newFronts } from "./change.ts";
import { detectContacts } from "./detect/detection.ts";
import { SharedSplices } from "./shared_splices.ts";
import { pinchedThread, sceneOf, twoDrops } from "./testing/event_scenes.ts";
import { warp } from "./testing/random_scenes.ts";

const movedBy = (y) => (surface) => warp(surface, (point) => add(point, [0, y, 0]));

Deno.test("threads that splice different bodies make the bits of one", async () => {
  const { surfaces, settings } = sceneOf([
    ...twoDrops(4, 0.05),
    ...pinchedThread(3, 0.3).map(movedBy(20)),
    ...twoDrops(5, -0.1).map(movedBy(40)),
  ], 0.5);
  const results = [], jobs = new Set();
  for (const threads of [1, 3]) {
    const team = await startTeam(threads), fronts = newFronts(structuredClone(surfaces));
    team.onJob = (name) => jobs.add(name);
    const rules = { ...settings, method: "conservative", criterion: () => true };
    results.push({ events: changeTopology(team, fronts, rules, 0, 0), fronts });
    team.close();
  }
  assertEquals(results[0].events.map(({ kind }) => kind), [
    "breakup",
    "coalescence",
    "coalescence",
  ]);
  assertEquals(results[1], results[0]);
  assert(jobs.has("spliceAlone"));
});

Deno.test("a splice that was made ahead is made again if it would disturb another body", () => {
  const { surfaces, settings } = sceneOf(
    [...twoDrops(4, 0.05), ...twoDrops(4, 0.05).map(movedBy(20))],
    0.5,
  );
  const { bodies } = newFronts([...surfaces, sphere([0.1, 1.8, 0], 0.2, 0.1)]);
  const pairs = bodies.slice(0, 4);
  const [first, second] = detectContacts(pairs, { coalescence: 0.5, breakup: 0 }, settings.space)
    .map((contact) => ({ contact, parents: contact.bodies.map((id) => bodies[id]) }));
  const spliced = (size, among) =>
    new SharedSplices({ ...SOLO, size }, settings).splice(first, among, () => [second]);
  assertEquals(spliced(2, pairs).outcome, "direct");
  assert(spliced(2, bodies).outcome !== "direct");
  assertEquals(spliced(2, bodies), spliced(1, bodies));
});

Deno.test("threads that share the splice of one body make the bits of one", async () => {
  const { surfaces, settings } = sceneOf(twoDrops(12, 0.05), 0.5), results = [], jobs = new Set();
  for (const threads of [1, 3]) {
    const team = await startTeam(threads), fronts = newFronts(structuredClone(surfaces));
    team.onJob = (name) => threads > 1 && jobs.add(name);
    const events = changeTopology(team, fronts, { ...settings, method: "conservative" }, 0, 0);
    results.push({ events, fronts });
    team.close();
  }
  assertEquals(results[0].events.map(({ kind }) => kind), ["coalescence"]);
  assertEquals(results[1], results[0]);
  assert(jobs.has("crossingsInPart"));
});
