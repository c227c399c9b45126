import { join } from "node:path";
import { parseCase } from "../../case/case.ts";
import { area, bounds, volume } from "../../mesh/measures.ts";
import { findDefect } from "../../mesh/validity.ts";
import { readRun } from "../../run/read_run.ts";
import { runCase } from "../../run/run.ts";
import { planRun } from "../../simulation/plan.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertStringIncludes,
} from "../../std/assert.ts";
import { boxOf, isOpen } from "../box.ts";
import { readHistory } from "../history.ts";
import { drawPictures } from "../pictures/run_pictures.ts";
import { cutThrough } from "../pictures/section.ts";
import { drawPlot } from "../plots/plot.ts";
import { describeRun } from "../runs/run_report.ts";
import { inTempFolder, storeRun } from "../testing/stored_run.ts";
import { makeScene } from "../view/scene.ts";
import { platesOf } from "./walls.ts";
import { middleFaces, wholeBodies, wholeBox } from "./whole.ts";

const FLUID = { density: 1, viscosity: 0.1 };
const POOL = { shape: "implicit", formula: "y - 1.03" };
const ball = (center: number[], radius = 0.5, phase = "disperse") => ({
  shape: "sphere",
  center,
  radius,
  phase,
});

function caseWith(body: object[], boundary = {}, more = {}) {
  const fluid = { continuous: FLUID, disperse: FLUID, surface_tension: 1 };
  const domain = { min: [0, 0, 0], max: [2, 2, 2], cell: 0.125 };
  return parseCase({ domain, fluid, body, boundary, time: { end: 1 }, ...more });
}

/** The first fronts as a snapshot has them, with y for a speed, and as they are drawn. */
async function drawn(body: object[], boundary = {}) {
  const setup = await caseWith(body, boundary), box = boxOf(setup);
  const stored = (await planRun(setup)).bodies.map(({ positions, triangles }, id) => (
    { id, positions, triangles, speed: positions.filter((_, i) => i % 3 === 1) }
  ));
  const middles = middleFaces(setup, stored, box);
  return {
    stored,
    middles,
    bodies: wholeBodies(stored, box, middles),
    box: wholeBox(box, middles),
  };
}

const areaOf = (ring: number[][]) =>
  ring.reduce((sum, [x, y], i) => sum + x * ring.at(i - 1)![1] - y * ring.at(i - 1)![0], 0) / 2;

Deno.test("an eighth of a drop is drawn as one closed sphere, in a box of twice the size", async () => {
  const { bodies: [drop], box } = await drawn([ball([0, 2, 0])]);
  assertEquals([findDefect(drop), box.min, box.max], [undefined, [-2, 0, -2], [2, 4, 2]]);
  assertAlmostEquals(volume(drop), Math.PI / 6, 0.005);
});

Deno.test("a pool is mirrored only where a drop or a crater says which face is the middle", async () => {
  assertEquals((await drawn([POOL])).middles, []);
  assertEquals((await drawn([POOL, ball([2, 1.6, 1], 0.3)])).middles, [1]);
  assertEquals((await drawn([POOL, ball([0, 1, 0], 0.5, "continuous")])).middles, [0, 4]);
  assertEquals((await drawn([ball([0, 1, 1])], { x: "wall" })).middles, []);
  const { middles, bodies } = await drawn([ball([0, 1, 1]), ball([2, 1, 1])]);
  assertEquals([middles, bodies.map(isOpen)], [[], [false, false]]);
});

Deno.test("a front is cut in the periodic and open faces, and keeps its values", async () => {
  const wavy = { shape: "implicit", formula: "y - 1 - 0.2 * sin(pi * x)" };
  for (const x of ["periodic", "open"]) {
    const { stored, bodies: [pool], box } = await drawn([wavy], { x, z: "periodic" });
    const { min, max } = bounds(pool);
    assertEquals([min[0], max[0], min[2], max[2]], [0, 2, 0, 2]);
    if (x === "periodic") assertAlmostEquals(area(pool), area(stored[0]), 1e-9);
    Array.from(pool.speed!, (y, v) => assertAlmostEquals(y, pool.positions[3 * v + 1], 1e-12));
    const [{ curves, regions }] = cutThrough([pool], "z", box).outlines;
    assertEquals(curves.length, 1);
    assertAlmostEquals(areaOf(regions[0]), 2, 0.01);
  }
});

Deno.test("the cut passes through a bubble on the floor of a pool, and fills only the liquid", async () => {
  const { bodies, box } = await drawn([POOL, ball([1, 0, 0.7], 0.5, "continuous")], { y: "wall" });
  const { level, outlines } = cutThrough(bodies, "z", box);
  assertAlmostEquals(level, 0.7, 0.01);
  const areas = outlines.flatMap(({ regions }) => regions.map(areaOf));
  assertEquals(areas.length, 1);
  assertAlmostEquals(areas[0], 2.06 - Math.PI / 8, 0.01);
});

Deno.test("the cut of a thread is filled between its two sides, from any direction", async () => {
  for (
    const [formula, normal] of [
      ["y - 1, z - 1", "z"],
      ["x - 1, z - 1", "z"],
      ["y - 1, z - 1", "y"],
      ["x - 1, y - 1", "x"],
    ] as const
  ) {
    const { bodies, box } = await drawn([{
      shape: "implicit",
      formula: `hypot(${formula}) - 0.4`,
    }]);
    const [{ regions }] = cutThrough(bodies, normal, box).outlines;
    assertAlmostEquals(areaOf(regions[0]), 1.6, 0.02, formula);
  }
});

Deno.test("a wetted wall has a plate, but for the near walls of a tank", async () => {
  const plates = async (body: object) => {
    const { bodies, box } = await drawn([body], { x: "wall", y: "wall", z: "wall" });
    return platesOf([{ time: 0, bodies }], [0.3, 0.4, 0.8], box)[0].map((one) =>
      bounds(one).max.indexOf(0)
    );
  };
  assertEquals([await plates(ball([1, 1, 1])), await plates(ball([1, 0, 1])), await plates(POOL)], [
    [],
    [1],
    [0, 2],
  ]);
});

Deno.test("a quarter of a sessile drop is reported as the whole, with its wall and mirrored flow", () =>
  inTempFolder(async (folder) => {
    const source = join(folder, "run");
    const wall = { type: "wall", contact_angle: "60 deg", slip_length: 0.05 };
    const more = { time: { end: 0.04 }, output: { every: 0.02, snapshots: 0.04 } };
    await runCase(await caseWith([ball([0, 0, 0], 1)], { y: [wall, "symmetry"] }, more), {
      out: source,
      threads: 1,
    });
    const run = await readRun(source), { cards, tables } = describeRun("run", run);
    assertAlmostEquals(run.scales!.diameter, Math.cbrt(4), 0.005);
    assertEquals(
      new Map(cards![0].entries).get("Low y face"),
      "contact angle 60°; slip length 0.05",
    );
    const { columns, rows: [row] } = tables!.find(({ title }) => title.startsWith("Bodies"))!;
    assertEquals(row[columns.indexOf("Kind")], "a quarter of a body");
    assertAlmostEquals(row[columns.indexOf("Wetted area")] as number, Math.PI / 4, 0.05);
    // A hemisphere has the second moments 1/5 and 19/320.
    assertAlmostEquals(run.bodies[0].deformation, (8 - Math.sqrt(19)) / (8 + Math.sqrt(19)), 0.005);

    const history = await readHistory({ source });
    const [shapes, flow] = await drawPictures({ source, fields: ["velocity"] }, history);
    assertStringIncludes(shapes.note, "a quarter of this, which is mirrored across x and z");
    assertStringIncludes(shapes.svg!.source, 'class="wall"');
    assertEquals((await makeScene(history, 1e6)).walls, [2]);
    // The drop spreads, so along the wall the arrows point away from the axis on both sides.
    const last = flow.svg!.source.split('class="arrows"').at(-1)!.split("</g>")[0];
    const shafts = [...last.matchAll(/M([-\d. ]+)/g)].map(([, text]) =>
      text.trim().split(" ").map(Number)
    )
      .filter(({ length }) => length === 4).sort((a, b) => a[0] - b[0]);
    const floor = Math.max(...shafts.map(([, y]) => y)) - 10;
    const ways = shafts.filter(([, y]) => y > floor).map(([x0, , x1]) => x1 - x0);
    assert(
      Math.min(...ways.slice(0, ways.length / 2)) < -3 &&
        Math.max(...ways.slice(ways.length / 2)) > 3,
    );
  }));

Deno.test("plots mark events, and a body that hardly changes in one keeps its colour", () =>
  inTempFolder(async (source) => {
    const one = (id: number, radius: number) => ({ id, center: [0, 0, 0], radius }) as never;
    await storeRun(source, {
      rows: [[one(0, 1)], [one(1, 0.99), one(2, 0.1)]],
      events: [[0.25, "wetting", [0], [0]], [0.5, "entrapment", [0], [1, 2]]],
    });
    const [plot] = describeRun("run", await readRun(source)).plots!;
    assertEquals(plot.marks!.map(({ label, x }) => [label, x]), [["wetting", [0.25]]]);
    assertStringIncludes(drawPlot(plot).svg.source, ">wetting</text>");
    const { colourOf } = (await readHistory({ source })).display;
    assert(colourOf(1) === colourOf(0) && colourOf(2) !== colourOf(0));
  }));
