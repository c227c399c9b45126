import { join } from "node:path";
import fc from "fast-check";
import { ball, inTempFolder, storeRun, type Story } from "../../report/testing/stored_run.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertStringIncludes,
} from "../../std/assert.ts";
import { parse } from "../../std/csv.ts";
import { readRuns } from "../study.ts";
import { describeStudy } from "../study_report.ts";
import { estimateError } from "./richardson.ts";

const estimate = (cells: number[], values: number[], roundOff = 0) =>
  estimateError(cells.map((cell, i) => ({ cell, value: values[i] })), roundOff);

Deno.test("the worked examples of Celik et al. (2008), table 1", () => {
  for (
    const [counts, values, order, extrapolated, index] of [
      [[18000, 8000, 4500], [6.063, 5.972, 5.863], 1.53, 6.1685, 0.022],
      [[18000, 4500, 980], [10.788, 10.725, 10.605], 0.75, 10.8801, 0.011],
    ] as const
  ) {
    const found = estimate(counts.map((count) => count ** -0.5), [...values]);
    assertEquals(found.trend, "converging");
    assertAlmostEquals(found.order!, order, 0.005);
    assertAlmostEquals(found.extrapolated!, extrapolated, 2e-4);
    assertAlmostEquals(found.band! / values[0], index, 5e-4);
  }
});

Deno.test("a power law gives back its order and its limit, at any ratios and in any order", () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const ratio = between(1.1, 3), factor = fc.constantFrom(-2, 0.5);
  fc.assert(
    fc.property(between(0.51, 2.99), ratio, ratio, factor, (order, r21, r32, c) => {
      const cells = [r21 * r32, 1, r21];
      const found = estimate(cells.map((h) => 1e-5 * h), cells.map((h) => 7 + c * h ** order));
      assertAlmostEquals(found.order!, order, 1e-9);
      assertAlmostEquals(found.extrapolated!, 7, 1e-8);
      assertAlmostEquals(found.band!, 1.25 * Math.abs(c), 1e-8);
    }),
    { seed: 1 },
  );
});

Deno.test("what has not converged gets no extrapolated value", () => {
  const power = (order: number) => [1, 2, 4].map((h) => h ** order);
  const trends: [number[], number[], string][] = [
    [[1, 2, 4], [1, 1.1, 0.8], "oscillating"],
    [[1, 2, 4], power(-1), "diverging"],
    [[1, 2, 4], [1, 2, 2], "diverging"],
    [[1, 2, 4], [0, 1, 2], "diverging"],
    // The changes shrink, but by less than the uneven ratios call for.
    [[1, 1.2, 4], [0, 1, 3], "diverging"],
    [[1, 2, 4], power(0.3), "too slow"],
    [[1, 2, 4], power(5), "too fast"],
    [[1, 2, 4], [1, 1, 2], "too fast"],
    [[1, 2], [1, 4], "two grids"],
  ];
  for (const [cells, values, trend] of trends) {
    const found = estimate(cells, values);
    assertEquals([found.trend, found.extrapolated], [trend, undefined], `${values}`);
    assert(trend === "diverging" ? found.band === undefined : found.band! > 0);
  }
  assertEquals(estimate([1, 2, 4], [1, 1 + 1e-14, 1 - 1e-14], 1e-12).trend, "unchanged");
});

/** A run in a box of 8, whose results follow from the cell that the box makes of `cell`. */
function runOn(folder: string, cell: number, more: Partial<Story> = {}) {
  const h = 8 / Math.round(8 / cell), count = Math.round(8 / cell);
  return storeRun(join(folder, `${cell}`), {
    setup: { domain: { min: [-4, -4, -4], max: [4, 4, 4], cell } },
    rows: [[ball(0)], [ball(0)], [ball(0)]],
    series: (time) => ({
      velocity_y: [0, 3 - h ** 2, 1 + h ** 1.5][time],
      centroid_y: time * (1 + (count % 2) / 100),
    }),
    ...more,
  });
}

Deno.test("a grid study uses the cells as the box rounds them, and places each reference", () =>
  inTempFolder(async (folder) => {
    const study = await readRuns(
      await Promise.all([0.9, 0.41, 0.7, 0.71, 1.3].map((cell) => runOn(folder, cell))),
    );
    study.references = { velocity_y: 1.1, peak_velocity_y: 3.05, sphericity: 0.9, velocty_x: 1 };
    const { gridTable, lines } = describeStudy(study), text = lines.join("\n");
    const rows = parse(gridTable!, { skipFirstRow: true });
    const row = (name: string) => rows.find(({ result }) => result === name)!;
    for (
      const [name, order, limit] of [["velocity_y", 1.5, 1], ["peak_velocity_y", 2, 3]] as const
    ) {
      assertAlmostEquals(+row(name).order, order, 1e-9);
      assertAlmostEquals(+row(name).extrapolated, limit, 1e-9);
    }
    const places = ["velocity_y", "peak_velocity_y", "sphericity"].map((name) =>
      row(name).reference_lies
    );
    assertEquals(places, ["inside", "beside", "outside"]);
    assertEquals([row("centroid_y").converged, row("velocity_x")], ["no", undefined]);
    for (
      const part of [
        "have not converged: centroid_y.",
        "3.05: beside the band, 0.33% above it",
        "1.50 (1.50)",
        "0.71 has the grid of another",
        "the nearest result is velocity_x",
      ]
    ) assertStringIncludes(text, part);
  }));

Deno.test("a grid study says when the outcome itself changes, and needs one problem", () =>
  inTempFolder(async (folder) => {
    const split: Partial<Story> = {
      rows: [[ball(0)], [ball(0)], [ball(1, -2), ball(2, 2)]],
      events: [[1.5, "breakup", [0], [1, 2]]],
    };
    const folders = [
      await runOn(folder, 1),
      await runOn(folder, 0.5),
      await runOn(folder, 0.25, split),
    ];
    const { lines } = describeStudy(await readRuns(folders));
    assertStringIncludes(lines.join("\n"), "finest grid: broke up, 2 drops; intact; intact");
    const other = await runOn(folder, 2, { rows: [[ball(0)], [ball(0)]] });
    assertEquals(describeStudy(await readRuns([folders[0], other])).gridTable, undefined);
  }));
