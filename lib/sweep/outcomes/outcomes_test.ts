import { join } from "node:path";
import { ball, inTempFolder, storeRun, type Story } from "../../report/testing/stored_run.ts";
import { readRun } from "../../run/read_run.ts";
import { assertEquals, assertRejects } from "../../std/assert.ts";
import { InputError } from "../../std/errors.ts";
import { readRuns } from "../study.ts";
import { describeMaps } from "./map.ts";
import { readMeasured } from "./measured.ts";
import { describeOutcome, outcomeOf } from "./outcome.ts";

const PAIR = [ball(0, -2), ball(1, 2)], WHOLE = ball(2, 0, 1.26), SPECK = ball(9, 3, 0.05);
const MERGE: NonNullable<Story["events"]>[0] = [0.5, "coalescence", [0, 1], [2]];
const MERGED: Story = { rows: [PAIR, [WHOLE]], events: [MERGE] };
const SEPARATED: Story = {
  rows: [PAIR, [ball(3, -2), ball(4, 2), SPECK]],
  events: [MERGE, [0.7, "breakup", [2], [3, 4, 9]]],
};

Deno.test("the outcome follows the drops' fluid, and leaves fragments out", () =>
  inTempFolder(async (folder) => {
    const stories: [string, Story][] = [
      ["merged", MERGED],
      ["separated, 2 drops", SEPARATED],
      ["merged, but may yet separate", { ...MERGED, series: () => ({ kinetic_energy: 6 }) }],
      ["merged", { ...MERGED, series: () => ({ kinetic_energy: 6, velocity_x: 1 }) }],
      ["intact, 2 drops", { rows: [PAIR, PAIR] }],
      ["gone", { rows: [PAIR, []] }],
      ["no bodies", { rows: [[], []] }],
      ["merged", {
        rows: [PAIR, [ball(3, 0, 1.26), SPECK]],
        events: [MERGE, [0.7, "breakup", [2], [3, 9]]],
      }],
      ["merged", {
        rows: [PAIR, [ball(5, 0, 1.26)]],
        events: [...SEPARATED.events!, [0.9, "coalescence", [3, 4], [5]]],
      }],
      ["merged, 2 drops", {
        rows: [PAIR, [ball(3, 0, 1.2), ball(4, 3, 0.6)]],
        events: [MERGE, [0.7, "breakup", [2], [3, 4]]],
      }],
      ["separated, 2 drops", {
        rows: [[ball(0, -2), ball(1, 2, 0.4)], [ball(3, -2), ball(4, 2, 0.4)]],
        events: [MERGE, [0.7, "breakup", [2], [3, 4]]],
      }],
      ["broke up, 2 drops", { rows: [[WHOLE], PAIR], events: [[0.5, "breakup", [2], [0, 1]]] }],
      // A speck of one drop that lands on the other is no merger.
      ["intact, 2 drops", {
        rows: [PAIR, [ball(2, -2), PAIR[1], SPECK], [ball(2, -2), ball(3, 2)]],
        events: [[0.5, "breakup", [0], [2, 9]], [1.5, "coalescence", [1, 9], [3]]],
      }],
    ];
    for (const [index, [expected, story]] of stories.entries()) {
      const run = await readRun(await storeRun(join(folder, `${index}`), story));
      assertEquals(describeOutcome(outcomeOf(run)), expected, `story ${index}`);
    }
  }));

Deno.test("pools, images, cavities, walls and nozzles have their outcomes", () =>
  inTempFolder(async (folder) => {
    const having = (columns: Record<string, number>) => (id: number, radius = 1) => ({
      ...ball(id, 0, radius),
      columns,
    });
    const pool = having({ volume: 1e5, extent_x: 8, extent_z: 8 }),
      thread = having({ extent_x: 8 });
    const [half, wet, cavity] = [{ copies: 2 }, { wetted_area: 1 }, { volume: -4 }].map(having);
    const image: Story["events"] = [[0.5, "coalescence", [0], [1]]],
      landing: Story["events"] = [[0.5, "wetting", [0], [0]]];
    const stories: [string, Story][] = [
      ["intact", { rows: [[pool(0), ball(1)], [pool(0), ball(1)]] }],
      ["merged", {
        rows: [[pool(0), ball(1)], [pool(2)]],
        events: [MERGE],
        series: () => ({ kinetic_energy: 99 }),
      }],
      ["separated", {
        rows: [[pool(0), ball(1)], [pool(3), ball(4)]],
        events: [MERGE, [0.7, "breakup", [2], [3, 4]]],
      }],
      ["merged", { rows: [[ball(0)], [half(1)]], events: image }],
      ["separated", {
        rows: [[ball(0)], [ball(2)]],
        events: [...image, [0.7, "breakup", [1], [2]]],
      }],
      ["broke up", { rows: [[thread(0)], [ball(1)]], events: [[0.5, "breakup", [0], [1]]] }],
      ["broke up", { rows: [[pool(0)], [pool(0)]], events: [[0.5, "rupture", [0], [0]]] }],
      ["intact", { rows: [[cavity(0)], [cavity(0)]] }],
      ["burst", { rows: [[pool(0), cavity(1)], [pool(2)]], events: [[0.5, "burst", [0, 1], [2]]] }],
      ["intact", { rows: [[wet(0)], [wet(0)]] }],
      // Air that a drop traps on landing is no second drop.
      ["deposited", {
        rows: [[ball(0)], [wet(1), cavity(2)], [wet(3)]],
        events: [...landing, [0.6, "entrapment", [0], [1, 2]], [1.5, "burst", [1, 2], [3]]],
      }],
      ["rebounded", {
        rows: [[ball(0)], [ball(0)]],
        events: [...landing, [0.7, "dewetting", [0], [0]]],
      }],
      // A nozzle's drop has left the box.
      ["broke up", {
        rows: [[ball(0)], [ball(1), ball(2, 3)], [ball(1)]],
        events: [[0.5, "breakup", [0], [1, 2]], [1.5, "removed", [2], []]],
      }],
    ];
    for (const [index, [expected, story]] of stories.entries()) {
      const run = await readRun(await storeRun(join(folder, `${index}`), story));
      assertEquals(describeOutcome(outcomeOf(run)), expected, `story ${index}`);
    }
  }));

Deno.test("a map has each run and each measured point in its place, and compares them", () =>
  inTempFolder(async (folder) => {
    const grid = [10, 20, 30].flatMap((weber) => ["1 mm", "3 mm"].map((gap) => ({ weber, gap })));
    const study = await readRuns(
      await Promise.all(grid.map((parameters, index) =>
        storeRun(join(folder, `${index}`), {
          ...parameters.weber > 25 ? SEPARATED : MERGED,
          setup: { parameters, front: { edge: "$weber / 50" } },
        })
      )),
    );
    const path = join(folder, "points.csv");
    const rows = [
      "12,2 mm,Coalescence",
      "27,0.001,reflexive separation",
      "15,3 mm,bounced",
      "50,0,merged",
    ];
    await Deno.writeTextFile(path, ["\ufeffWeber, gap, Outcome", ...rows, ",,", ""].join("\r\n"));
    study.measured = await readMeasured(path, study);
    const [{ plots, tables }] = describeMaps(study).sections, [{ x, y, curves }] = plots!;
    assertEquals([x.label, y.label], ["gap (mm)", "weber"]);
    const pointsOf = (label: string) => {
      const curve = curves.find((one) => one.label === label)!;
      return curve.x.map((at, i) => [at, curve.y[i], curve.tags![i]]);
    };
    assertEquals(pointsOf("separated"), [[1, 30, "2"], [3, 30, "2"]]);
    assertEquals(pointsOf("separated, measured"), [[1, 27, "reflexive"]]);
    assertEquals(tables![0].rows.map((row) => row.slice(3, 5)), [
      ["merged", "agrees"],
      ["separated", "on a border"],
      ["merged", "differs"],
      ["", "outside the map"],
    ]);

    for (
      const text of [
        "weber;gap;outcome\n1,5;2,5 mm;merged",
        "weber\tgap\toutcome\n1.5\t2.5e-3\tmerged",
      ]
    ) {
      await Deno.writeTextFile(path, text);
      assertEquals((await readMeasured(path, study)).points[0].values, [2.5e-3, 1.5]);
    }
    for (
      const [text, message] of [
        ["weber;gap;outcome\n1,5;2.000;merged", 'weber is "1,5"'],
        ["weber,outcome\n1,merged", "must name the columns gap, weber and outcome"],
        ["weber,gap,outcome", "has no points"],
        ['weber,gap,outcome\n"1,5",2,merged', 'point 1: weber is "1,5"'],
        ["weber,gap,outcome\n1,,merged", 'point 1: gap is ""'],
        ["weber,gap,outcome\n1,2,merged\n1,2,splash", 'point 2: "splash" is not one of'],
        ["weber,gap,outcome\n1,5,2,merged", "is not a table"],
      ]
    ) {
      await Deno.writeTextFile(path, text);
      await assertRejects(() => readMeasured(path, study), InputError, message);
    }
  }));
