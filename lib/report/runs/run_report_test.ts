import { readRun } from "../../run/read_run.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../std/assert.ts";
import { colourByRows } from "../body_colours.ts";
import type { CaseReport } from "../content.ts";
import { readHistory } from "../history.ts";
import { cssColour } from "../palette.ts";
import { ball, inTempFolder, storeRun, type Story } from "../testing/stored_run.ts";
import { fitUnit, formatIn, type Quantity } from "../units.ts";
import { describeRun } from "./run_report.ts";

async function reportOf(story: Story): Promise<CaseReport> {
  let report!: CaseReport;
  await inTempFolder(async (folder) => {
    report = describeRun("run", await readRun(await storeRun(folder, story)));
  });
  return report;
}

const titled = <T extends { title: string }>(items: T[] | undefined, start: string) =>
  items!.find(({ title }) => title.startsWith(start))!;

const WATER = { density: 1000, viscosity: "1 cP" };
const SMALL_DROP = {
  domain: { min: [-2e-3, -2e-3, -2e-3], max: [2e-3, 2e-3, "2 mm"], cell: 1e-4 },
  fluid: { continuous: WATER, disperse: WATER, surface_tension: 0.05, gravity: [0, -10, 0] },
  body: [{ shape: "sphere", center: [0, 0, 0], radius: 1e-3 }],
  time: { end: 0.02 },
};

Deno.test("units make numbers read well", () => {
  const expected: [Quantity, number, string][] = [
    ["length", 3e-4, "300 µm"],
    ["time", 4e-4, "0.4 ms"],
    ["volume", 1.4e-11, "14 nL"],
    ["tension", 0.072, "72 mN/m"],
    ["energy", -2.5e-9, "-2.5 nJ"],
    ["pressure", 1e5, "100 kPa"],
    ["area", 0, "0 m²"],
  ];
  for (const [quantity, value, text] of expected) {
    assertEquals(formatIn(value, fitUnit(quantity, value)), text);
  }
});

Deno.test("a run's report opens with its set-up, numbers and warnings, in its units", async () => {
  const story = {
    rows: [[ball(0, 0, 1e-3)], [ball(0, 0, 1e-3)]],
    series: (time: number) => ({ velocity_y: 5 * time, centroid_x: 1e-17 * time }),
    warnings: [{ kind: "energy", time: 0.01, message: "It grew." }],
  };
  const { cards, warnings, plots, tables } = await reportOf({ ...story, setup: SMALL_DROP });
  const entries = Object.fromEntries(cards!.flatMap((card) => card.entries));
  assertEquals([entries.Box, entries["cells a diameter"]], ["4 × 4 × 4 mm", "20"]);
  assertEquals([entries["Surface tension"], entries["Laplace, ρc σ D/μc²"]], ["50 mN/m", "100000"]);
  assertEquals(warnings, ["At t = 10 ms: It grew."]);
  const { x, y, curves } = titled(plots, "Mean velocity");
  assertEquals([x.label, y.label], ["time (ms)", "velocity (mm/s)"]);
  assertEquals([curves[1].x, curves[1].y], [[0, 20], [0, 100]]);

  assertEquals(titled(plots, "Centroid"), undefined);
  const constant = titled(tables, "Constant");
  const valueOf = (name: string) => constant.rows[0][constant.columns.indexOf(name)];
  assertEquals([valueOf("Centroid"), valueOf("Volume")], ["0, 0, 0", "4.189 mm³"]);

  const bare = await reportOf({ ...story, rows: [[ball(0)], [ball(0)]] });
  assertEquals(titled(bare.plots, "Mean velocity").y.label, "velocity");
});

Deno.test("events lead with changes of topology, and sizes are counted at the end", async () => {
  const drops = [ball(1, -2, 0.5), ball(2, 0, 0.5), ball(3, 2, 1), ball(4, 2, -0.1)];
  const rebuilds: Story["events"] = Array.from({ length: 150 }, () => [0.1, "rebuilt", [0], [0]]);
  const { tables, plots } = await reportOf({
    rows: [[ball(0)], drops],
    events: [...rebuilds, [0.2, "removed", [9], []], [0.3, "hole", [0], [0]], [
      0.4,
      "breakup",
      [0],
      [1],
    ]],
  });
  const kinds = titled(tables, "Events").rows.slice(0, 4).map((row) => row[1]);
  assertEquals(kinds, ["hole", "breakup", "removed", "rebuilt"]);
  const [bars, sauter] = titled(plots, "Drop sizes").curves;
  const countAt = (size: number) =>
    bars.y.filter((_, i) => Math.abs(bars.x[i] - size) < bars.width!).reduce((a, b) => a + b);
  assertEquals([countAt(1), countAt(2), bars.y.reduce((a, b) => a + b)], [2, 1, 3]);
  assertAlmostEquals(sauter.x[0], 10 / 6, 1e-12);
});

Deno.test("a body has one colour in pictures, plots and tables", () =>
  inTempFolder(async (source) => {
    const balls = [ball(8, -2), ball(16, 2, 0.5)];
    await storeRun(source, { rows: [balls, balls] });
    const { plots, tables } = describeRun("", await readRun(source));
    const { colourOf } = (await readHistory({ source })).display;
    const colours = balls.map(({ id }) => cssColour(colourOf(id)));
    assert(colours[0] !== colours[1]);
    assertEquals(titled(plots, "Deformation").curves.map(({ colour }) => colour), colours);
    assertEquals(titled(tables, "Bodies").colours, colours);
  }));

Deno.test("neighbours in a swarm differ in colour, whatever their ids", () => {
  const rows = Array.from({ length: 125 }, (_, n) => ({
    ...{ time: 0, id: 8 * n, extent_x: 0.8, extent_y: 0.8, extent_z: 0.8 },
    ...{ centroid_x: n % 5, centroid_y: Math.floor(n / 5) % 5, centroid_z: Math.floor(n / 25) },
  })).map((_, n, all) => all[n * 37 % 125]);
  const colourOf = colourByRows(rows);
  for (const a of rows) {
    for (const b of rows.filter((other) => colourOf(other.id) === colourOf(a.id) && other !== a)) {
      const apart = [..."xyz"].map((k) =>
        Reflect.get(a, `centroid_${k}`) - Reflect.get(b, `centroid_${k}`)
      );
      assert(Math.hypot(...apart) > 1, `${a.id} and ${b.id}`);
    }
  }
});

Deno.test("a point is plotted in time, a line as profiles, and a wall by its force", async () => {
  const zero = { x: 0, y: 0, z: 0, velocity_x: 0, velocity_y: 0, velocity_z: 0, indicator: 0 };
  const probes = [0, 0.02].flatMap((time) => [
    { time, probe: "gap", point: 0, ...zero, pressure: 1e5 * time },
    ...[0, 1, 2].map((point) => (
      {
        time,
        probe: "line",
        point,
        ...zero,
        y: point * 1e-3,
        velocity_x: point * time,
        pressure: 0,
      }
    )),
  ]);
  const forces = [0, 0.02].map((time) => (
    { time, wall: "y_low", force_x: 0, force_y: -1e-4 * time, force_z: 0 }
  ));
  const { plots } = await reportOf({
    setup: SMALL_DROP,
    rows: [[ball(0, 0, 1e-3)], [ball(0, 0, 1e-3)]],
    tables: { "probes.csv": probes, "wall_forces.csv": forces },
  });
  const shown = plots!.filter(({ title }) => /^(Probe|Wall)/.test(title));
  assertEquals(shown.map(({ title, x, y, curves }) => [title, x.label, y.label, curves[1]?.y]), [
    ["Probe gap: pressure", "time (ms)", "pressure (kPa)", undefined],
    ["Probe line: velocity_x", "y (mm)", "velocity_x (mm/s)", [0, 20, 40]],
    ["Wall y_low: force", "time (ms)", "force (µN)", [0, -2]],
  ]);
});
