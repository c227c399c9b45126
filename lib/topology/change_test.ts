import { bodyOf } from "../front/front.ts";
import { startTeam } from "../kernels/kernels.ts";
import { combine } from "../mesh/components.ts";
import { area, bounds, genus, volume } from "../mesh/measures.ts";
import { remesh } from "../mesh/remesh/remesh.ts";
import { ellipsoid, sphere } from "../mesh/remesh/shapes.ts";
import type { Space, Surface } from "../mesh/surface.ts";
import { add, scale, type Vec3 } from "../std/vectors.ts";
import type { Team } from "../parallel/team.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
} from "../std/assert.ts";
import { changeTopology, newFronts, type TopologySettings } from "./change.ts";
import { detectContacts } from "./detect/detection.ts";
import {
  dimpledDisc,
  displacement,
  EDGE,
  pinchedThread,
  sceneOf,
  twoDrops,
} from "./testing/event_scenes.ts";
import { randomBoxScene } from "./testing/box_scenes.ts";
import { bell, randomScene, warp } from "./testing/random_scenes.ts";
import { checkScene } from "./testing/scene_check.ts";

type Method = TopologySettings["method"];

function test(name: string, body: (team: Team) => void): void {
  Deno.test(name, async () => {
    const team = await startTeam();
    try {
      body(team);
    } finally {
      team.close();
    }
  });
}

function testBoth(name: string, body: (team: Team, method: Method) => void): void {
  for (const method of ["published", "conservative"] as const) {
    test(`${method}: ${name}`, (team) => body(team, method));
  }
}

function story(events: { kind: string; parents: number[]; children: number[] }[]): string[] {
  return events.map(({ kind, parents, children }) => `${kind} ${parents} > ${children}`);
}

testBoth("drops merge just under the threshold, and not just over it", (team, method) => {
  const parted = (gap: number) => {
    const [left, right] = twoDrops(4, 0), apart = bounds(right).min[0] - bounds(left).max[0];
    return [left, warp(right, (point) => add(point, [gap - apart, 0, 0]))];
  };
  const over = checkScene(team, sceneOf(parted(0.101), 0.1), method);
  assertEquals([over.fronts.bodies.length, over.events], [2, []]);
  const under = checkScene(team, sceneOf(parted(0.09), 0.1), method);
  assertEquals([under.fronts.bodies.length, story(under.events)], [1, ["coalescence 0,1 > 2"]]);
});

testBoth("a neck breaks, and a body that is not flagged keeps its bytes and id", (team, method) => {
  const other = sphere([0, 6, 0], 2, EDGE);
  const { fronts, events } = checkScene(
    team,
    sceneOf([other, ...pinchedThread(3, 0.3)], 0.5, 0.5),
    method,
  );
  assertEquals(story(events), ["breakup 1 > 2,3"]);
  assertEquals(bodyOf(fronts.bodies[0]), { id: 0, ...other });
});

testBoth("a film bursts, and leaves a ring with the same id", (team, method) => {
  const { fronts, events } = checkScene(team, sceneOf(dimpledDisc(7, 0.4), 0.5), method);
  assertEquals([story(events), fronts.bodies.map(genus)], [["hole 0 > 0"], [1]]);
});

testBoth("a cavity bursts through its shell, and two cavities merge inside it", (team, method) => {
  const cavity = (center: Vec3, radius: number): Surface => {
    const { positions, triangles } = sphere(center, radius, EDGE);
    return { positions, triangles: triangles.toReversed() };
  };
  const shell = sphere([0, 0, 0], 6, 1.2);
  const burst = checkScene(team, sceneOf([shell, cavity([2.8, 0, 0], 3)], 0.4, 0.7), method);
  assertEquals(story(burst.events), ["burst 0,1 > 2"]);
  const pair = [cavity([-2.05, 0, 0], 2), cavity([2.05, 0, 0], 2)];
  const { fronts, events } = checkScene(team, sceneOf([shell, ...pair], 0.4, 0.5), method);
  assertEquals(story(events), ["coalescence 1,2 > 3"]);
  assertLess(volume(fronts.bodies[1]), 1.6 * volume(pair[0]));
});

testBoth("a merge across a periodic corner is the one in mid-box", (team, method) => {
  const space: Space = { min: [0, 0, 0], max: [20, 20, 20], periodic: [true, true, true] };
  const [middle, corner] = [[10, 10], [20, 0]].map((places) => {
    const drops = twoDrops(3, 0.1).map((drop, n) =>
      warp(drop, (p) => add(p, scale([1, 1, 1], places[n])))
    );
    const scene = sceneOf(drops, 0.3);
    return checkScene(team, { ...scene, settings: { ...scene.settings, space } }, method);
  });
  assertEquals(story(corner.events), ["coalescence 0,1 > 2"]);
  assertEquals(story(middle.events), story(corner.events));
  assertAlmostEquals(area(corner.fronts.bodies[0]) / area(middle.fronts.bodies[0]), 1, 0.01);
});

testBoth(
  "a flagged body that would not change is kept, and tried less and less",
  (team, method) => {
    const disc = ellipsoid([0, 0, 0], [5, 5, 0.45], EDGE),
      fronts = newFronts([structuredClone(disc)]);
    const settings = { ...sceneOf([], 0.8, 0.4).settings, method };
    for (let step = 0; step < 16; step++) {
      assertEquals(changeTopology(team, fronts, settings, step, 0), []);
    }
    assertEquals(fronts.bodies, [{ id: 0, ...disc, values: {} }]);
    assertEquals(fronts.memory.discarded, 5);
    assertEquals(JSON.parse(JSON.stringify(fronts.memory)), fronts.memory);
  },
);

testBoth("a flagged drop that is too small is removed and booked", (team, method) => {
  const fragment = sphere([0, 0, 0], 0.4, 0.3);
  const { fronts, events } = checkScene(team, sceneOf([fragment], 1), method);
  assertEquals([story(events), fronts.bodies, fronts.lostVolume], [
    ["removed 0 > "],
    [],
    volume(fragment),
  ]);
});

test("a splice changes the topology far below the cell, and moves nothing far away", (team) => {
  const cases = [
    { surfaces: twoDrops(5, 0.02), place: 0, kind: "coalescence" },
    { surfaces: pinchedThread(4, 0.03), place: 4, kind: "breakup" },
    { surfaces: dimpledDisc(8, 0.03), place: 0, kind: "hole" },
  ];
  for (const { surfaces, place, kind } of cases) {
    const { fronts, events } = checkScene(team, sceneOf(surfaces, 0.05), "conservative");
    assertEquals(events.map((event) => event.kind), [kind]);
    assertEquals(fronts.memory.splices, { direct: 1, grown: 0, whole: 0 });
    assertEquals(displacement(combine(surfaces), combine(fronts.bodies), [place, 0, 0], 5), 0);
  }
});

/** The volume beyond a plane across x: what lies before it is pressed flat onto it. */
function volumeBeyond({ positions, triangles }: Surface, plane: number): number {
  return volume({ positions: positions.map((x, n) => n % 3 ? x : Math.max(x, plane)), triangles });
}

test("a breakup leaves the satellite the liquid that was on its side of the neck", (team) => {
  const [thread] = pinchedThread(5, 0.3);
  const { fronts } = checkScene(team, sceneOf([thread], 0.5), "conservative");
  assertAlmostEquals(Math.min(...fronts.bodies.map(volume)) / volumeBeyond(thread, 5), 1, 2e-3);
});

test("a sheet far thinner than the cell outlives a merge elsewhere on its body", (team) => {
  const [drop, other] = twoDrops(6, 0.05);
  const finned = warp(drop, ([x, y, z]) => [x, y, z * (1 - 0.97 * bell(Math.max(0, x + 9) / 6))]);
  const { fronts, events } = checkScene(team, sceneOf([finned, other], 0.1), "conservative");
  assertEquals(events.map(({ kind }) => kind), ["coalescence"]);
  assertEquals(displacement(finned, fronts.bodies[0], [0, 0, 0], 6), 0);
});

test("drops pressed flat against each other merge over the whole film at once", (team) => {
  const pressed = [-1, 1].map((side) =>
    warp(sphere([3 * side, 0, 0], 5, EDGE), ([x, y, z]) => {
      const halfFilm = 0.03 + 0.1 * bell(Math.hypot(y - 3, z) / 9) * (3 - y) / 6;
      return [side * Math.max(side * x, Math.abs(halfFilm)), y, z];
    })
  );
  const { fronts, events } = checkScene(team, sceneOf(pressed, 0.1), "conservative");
  assertEquals([story(events), fronts.bodies.map(genus)], [["coalescence 0,1 > 2"], [0]]);
});

test("random scenes stay sound by both methods", (team) => {
  const kinds = new Set<string>();
  for (let seed = 0; seed < 18; seed++) {
    for (const method of ["published", "conservative"] as const) {
      for (const { kind } of checkScene(team, randomScene(seed), method).events) kinds.add(kind);
    }
  }
  assert(kinds.has("coalescence") && kinds.has("breakup"));
  assertGreater(kinds.size, 3);
});

test("so do random scenes on the faces, edges and corners of the box", (team) => {
  const kinds = new Set<string>();
  for (const seed of [...Array(16).keys(), 664, 1813, 2845, 5815, 6252]) {
    for (const method of ["published", "conservative"] as const) {
      for (const { kind } of checkScene(team, randomBoxScene(seed), method).events) kinds.add(kind);
    }
  }
  assert(kinds.has("coalescence") && kinds.has("breakup") && kinds.has("wetting"));
});

test("a disc that breaks along a groove leaves its two pieces clear of each other", (team) => {
  const disc = warp(
    ellipsoid([0, 0, 0], [10, 10, 2], 0.5),
    ([x, y, z]) => [x, y, z * (1 - 0.8 * bell((Math.hypot(x, y) - 5.5) / 2))],
  );
  const scene = sceneOf([disc], 0.75), apart = { breakup: 0, coalescence: 1.5 };
  scene.settings.coalescenceThreshold = apart.coalescence;
  const { fronts, events } = checkScene(team, scene, "conservative");
  assertEquals(story(events), ["breakup 0 > 1,2"]);
  assertEquals(detectContacts(fronts.bodies, apart, scene.settings.space).length, 0);
});

Deno.test("a neck that thins is severed, though only some of its sides are flagged", async () => {
  const team = await startTeam(1);
  for (const threshold of [1, 1.5]) {
    let thread = ellipsoid([0, 0, 0], [13.6, 3.4, 3.4], EDGE), kinds = [];
    for (let waist = 6.8; kinds.length === 0 && waist > threshold / 2;) {
      const left = waist > 1.6 * threshold ? 0.8 : 0.95;
      const share = (x) => 1 - (1 - left) * bell((x - 1) / 7);
      thread = remesh(warp(thread, ([x, y, z]) => [x, y * share(x), z * share(x)]), EDGE);
      if ((waist *= left) > 1.6 * threshold) continue;
      const { events } = checkScene(team, sceneOf([thread], threshold), "conservative");
      kinds = events.map(({ kind }) => kind);
    }
    assertEquals(kinds, ["breakup"]);
  }
  team.close();
});
