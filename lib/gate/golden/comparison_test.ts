import { parseCase } from "../../case/case.ts";
import { assert, assertEquals, assertStringIncludes } from "../../std/assert.ts";
import { compareOutcomes, goldenVerdict } from "./comparison.ts";

const table = (rows) => ({ columns: Object.keys(rows[0]), rows });

/** A drop of radius `size` that drifts at `pace` times its capillary speed, with noise across. */
async function drop(size = 1, pace = 1) {
  const setup = await parseCase({
    domain: { min: [0, 0, 0], max: [4 * size, 4 * size, 4 * size], cell: size / 4 },
    fluid: { continuous: { density: 1000, viscosity: 1e-3 }, surface_tension: 0.07 },
    time: { end: 1 },
  });
  const speed = pace * Math.sqrt(0.07 / 1000 / size);
  const series = [0, 1, 2, 3, 4].map((row) => ({
    time: row / 4,
    step: 10 * row,
    volume: 4.19 * size ** 3,
    area: (12.6 + row) * size ** 2,
    centroid_x: (1 + row / 10) * size,
    centroid_y: 1e-17 * size * row,
    velocity_x: speed * row / 4,
    velocity_y: 1e-15 * speed,
    max_speed: 2 * speed,
    kinetic_energy: 2000 * size ** 3 * speed ** 2,
  }));
  const tables = {
    series: table(series),
    bodies: table(series.map(({ time, volume }) => ({ time, id: 0, volume, genus: 0 }))),
    events: table([{ time: 0.8, kind: "breakup", parents: "0", children: "1 2" }]),
  };
  /** Compares the run, which `prepare` may edit, with a golden that `change` has edited. */
  return (change, rules = {}, prepare = () => {}) => {
    const golden = structuredClone({ tables, stateHash: "abc" });
    prepare(golden.tables);
    const edited = structuredClone(golden);
    change(edited.tables, edited);
    const differences = compareOutcomes(golden, edited, { setup, ...rules });
    const verdict = goldenVerdict(differences);
    assertEquals(goldenVerdict(compareOutcomes(edited, golden, { setup, ...rules })), verdict);
    return { verdict, text: differences.map(({ message }) => message).join("\n") };
  };
}

const scale = (column, factor, from = 0) => ({ series }) => {
  for (const row of series.rows.slice(from)) row[column] *= factor;
};

Deno.test("identical needs the same values and the same state hash", async () => {
  const compare = await drop();
  assertEquals(compare(() => {}).verdict, "identical");
  assertEquals(compare((_, golden) => golden.stateHash = "abd").verdict, "close");
  assertEquals(compare(scale("area", 1 + 1e-15)).verdict, "close");
});

Deno.test("each quantity fails when 1% off and is close at round-off, in any units", async () => {
  for (const size of [30e-6, 1, 1000]) {
    const compare = await drop(size);
    const columns = ["volume", "area", "centroid_x", "velocity_x", "max_speed", "kinetic_energy"];
    for (const column of columns) {
      assertEquals(compare(scale(column, 1.01)).verdict, "fail", `${column} at ${size}`);
      assertEquals(compare(scale(column, 1 + 1e-6)).verdict, "close", `${column} at ${size}`);
    }
    for (const noise of ["centroid_y", "velocity_y"]) {
      assertEquals(compare(scale(noise, -30)).verdict, "close", `${noise} at ${size}`);
    }
  }
});

Deno.test("the round-off of a drop at rest is not gated, but currents are", async () => {
  const compare = await drop(30e-6, 1e-12);
  for (const column of ["velocity_x", "max_speed", "kinetic_energy"]) {
    assertEquals(compare(scale(column, 5)).verdict, "close", column);
  }
  assertEquals(compare(scale("max_speed", 1e7)).verdict, "fail");
});

Deno.test("a failure names the quantity, the first and worst time, the values and the share", async () => {
  const compare = await drop();
  const { text } = compare(({ series: { rows } }) => {
    [rows[1].volume, rows[2].volume, rows[3].volume] = [4.1901, 4.3, 5];
  }, { tolerances: { volume: { atol: 0.01, rtol: 0.004 } } });
  assertEquals(
    text,
    "series.csv, volume: first at t = 0.5 (4.19 against 4.3), " +
      "worst at t = 0.75 (4.19 against 5), 2700% of the tolerance",
  );
});

Deno.test("NaN, and anything missing, extra or miscounted, fails on either side", async () => {
  const compare = await drop();
  const faults = [
    [(s) => s.series.rows[2].area = NaN, "series.csv, area: the golden has NaN at t = 0.5"],
    [(s) => s.bodies.rows[1].volume = Infinity, "has Infinity at t = 0.25, body 0"],
    [(s) => s.series.rows[2].step++, "series.csv, step: first at t = 0.5 (20 against 21)"],
    [(s) => s.bodies.rows[2].genus++, "bodies.csv, genus"],
    [(s) => s.bodies.rows[2].id++, "row 3 holds t = 0.5, body 0 against t = 0.5, body 1"],
    [(s) => s.series.rows.splice(2, 1), "5 rows and the golden 4; row 3 holds t = 0.5 against"],
    [(s) => s.series.rows.pop(), "row 5 holds t = 1 against nothing"],
    [(s) => s.series.rows.length = 0, "the golden has no rows"],
    [(s) => s.series.columns.pop(), "the golden lacks the column kinetic_energy"],
    [(s) => s.events.rows.length = 0, "events.csv: the run has 1 rows and the golden 0"],
    [(s) => s.events.rows[0].kind = "hole", "(breakup against hole)"],
    [(s) => s.events.rows[0].time *= 1.01, "events.csv, time"],
    [(s) => delete s.bodies, "the golden lacks bodies.csv"],
  ];
  for (const [change, part] of faults) {
    const { verdict, text } = compare(change);
    assertEquals(verdict, "fail", part);
    assertStringIncludes(text, part);
  }
});

Deno.test("a run that lacks a column of its golden fails", () => {
  const [ours, golden] = [{ time: 0 }, { time: 0, mass: 1 }]
    .map((row) => ({ tables: { series: table([row]) }, stateHash: "" }));
  assertEquals(compareOutcomes(ours, golden, {}), [
    { message: "series.csv: the run lacks the column mass", fails: true },
  ]);
});

Deno.test("the same NaN on both sides fails, and so does nothing on both sides", () => {
  for (const tables of [{ table: table([{ error: NaN }]) }, {}]) {
    const outcome = { tables, stateHash: "" };
    assertEquals(goldenVerdict(compareOutcomes(outcome, outcome, {})), "fail");
  }
});

Deno.test("a chaotic flow is gated by its volume, events and peaks", async () => {
  const compare = await drop();
  const verdict = (change) => compare(change, { chaoticAfter: 0.5 }).verdict;
  const addEvents = (count) => ({ events: { rows } }) => rows.push(...Array(count).fill(rows[0]));
  assertEquals(verdict(() => {}), "identical");
  assertEquals(verdict(scale("centroid_x", 2, 3)), "close");
  assertEquals(verdict(scale("area", 1.05, 3)), "close");
  assertEquals(verdict(addEvents(1)), "close");
  const faults = [
    scale("centroid_x", 1.01, 2),
    scale("volume", 1.05, 3),
    scale("area", 2, 3),
    scale("centroid_x", NaN, 4),
    addEvents(8),
    ({ series }) => series.rows.pop(),
    ({ bodies }) => bodies.rows.pop(),
  ];
  faults.forEach((change, index) => assert(verdict(change) === "fail", `fault ${index}`));
});

Deno.test("what a golden is too old to have is not compared, but what it lost fails", () => {
  const series = table([{ time: 0, volume: 1 }]), added = table([{ time: 0, volume: 1, mass: 2 }]);
  const probes = table([{ time: 0, probe: "gap", pressure: 3 }]);
  const ours = { tables: { series: added, probes }, stateHash: "" };
  const golden = { tables: { series }, stateHash: "" };
  const verdict = (...args) => goldenVerdict(compareOutcomes(...args));
  assertEquals(verdict(ours, golden, {}), "identical");
  assertStringIncludes(compareOutcomes(ours, golden, {})[0].message, "mass of series.csv; probes");
  assertEquals(verdict(golden, ours, {}), "fail");
  assertEquals(verdict(golden, ours, { mayBeOlder: true }), "identical");
  for (const headings of [{ series: "time,volume,mass" }, { probes: "time,probe,pressure" }]) {
    assertEquals(verdict(ours, { ...golden, headings }, {}), "fail");
  }
  assertEquals(verdict({ ...ours, tables: { series, observed: added } }, golden, {}), "fail");
  added.rows[0].mass = NaN;
  assertEquals(verdict(ours, golden, {}), "fail");
});

Deno.test("momentum, diameters, probes and wall forces fail when 2% off, in any units", async () => {
  for (const size of [30e-6, 1000]) {
    const compare = await drop(size), speed = Math.sqrt(0.07 / 1000 / size), stress = 0.07 / size;
    const columns = [
      ["series", "momentum_x", 4190 * size ** 3 * speed, "momentum_y"],
      ["series", "sauter_diameter", 2 * size],
      ["bodies", "diameter", 2 * size],
      ["probes", "velocity_x", speed, "velocity_y"],
      ["probes", "pressure", 2 * stress],
      ["probes", "indicator", 0.9],
      ["wall_forces", "force_x", 10 * stress * size ** 2, "force_y"],
    ];
    for (const [name, column, value, across = "volume_change"] of columns) {
      const fill = (factor, noise) => (tables) => {
        const rows = tables[name]?.rows ?? [{ time: 0, wall: "y_low" }];
        const more = { [column]: factor * value, [across]: noise * value * size ** 3 };
        tables[name] = table(rows.map((row) => ({ ...row, ...more })));
      };
      const noise = 1e-15 / Math.max(1, size ** 3);
      const verdict = (factor) => compare(fill(factor, -30 * noise), {}, fill(1, noise)).verdict;
      assertEquals([verdict(1.02), verdict(1 + 1e-6)], ["fail", "close"], `${column} at ${size}`);
    }
  }
});
