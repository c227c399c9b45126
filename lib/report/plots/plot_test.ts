import { assert, assertEquals, assertLess } from "../../std/assert.ts";
import { parse } from "../../std/csv.ts";
import type { Curve } from "../content.ts";
import { drawPlot } from "./plot.ts";
import { fitScale } from "./scale.ts";
import { shorten } from "./shorten.ts";

const labels = (values: number[], log = false) =>
  fitScale(values, { log }).ticks.map(({ label }) => label);

const draw = (...curves: Curve[]) =>
  drawPlot({ title: "", x: { label: "t (ms)" }, y: { label: "y" }, curves });

Deno.test("axes have round ticks, at any size of number", () => {
  assertEquals(labels([0, 0.4]), ["0", "0.1", "0.2", "0.3", "0.4"]);
  assertEquals(labels([1e-14, 3e-14, NaN]), ["1e−14", "1.5e−14", "2e−14", "2.5e−14", "3e−14"]);
  assertEquals(labels([1, 1000, 0, -1], true), ["1", "10", "100", "1000"]);
  const hard = [[], [0], [1e-310], [5, 5 + 1e-15], [-1e300, 1e300], [2, 3], [1e-9, 1e9], [1, 7]];
  for (const values of hard) {
    for (const log of [false, true]) {
      const { ticks, place } = fitScale(values, { log });
      assert(ticks.length >= 2 && ticks.length <= 9, `${values}: ${ticks.length} ticks`);
      assert(ticks.every(({ value }) => Math.abs(place(value) - 0.5) < 0.501));
      assertEquals(new Set(ticks.map(({ label }) => label)).size, ticks.length, `${values}`);
    }
  }
});

Deno.test("counts have whole ticks", () => {
  assertEquals([labels([2, 1, 2]), labels([1, 1])], [["1", "2"], ["0", "1", "2"]]);
});

Deno.test("round-off is not magnified", () => {
  const noisy = fitScale([1, 1 + 1e-12]), atRest = fitScale([0, 1e-16], { leastSpan: 1e-9 });
  assertLess(noisy.place(1 + 1e-12) - noisy.place(1), 1e-6);
  assertLess(atRest.place(1e-16) - atRest.place(0), 1e-6);
});

Deno.test("a value that is not a number leaves a gap in its curve", () => {
  const { source } =
    draw({ label: "", role: "ours", x: [0, 1, 2, 3, 4], y: [0, 1, NaN, 1, 0] }).svg;
  assert(!source.includes("NaN"));
  assert(/<path d="(M[\d.]+,[\d.]+L[\d.]+,[\d.]+){2}"/.test(source));
});

Deno.test("a plot's data has a row for each point, under the axes' labels", () => {
  const { csv } = draw(
    { label: "a, b", role: "ours", x: [0, 0.1 * 3], y: [-1 / 3, NaN] },
    { label: "=1+1", role: "reference", x: [1], y: [2], error: [0.5] },
  );
  assertEquals(parse(csv), [
    ["curve", "t (ms)", "y", "error"],
    ["a, b", "0", "-0.333333333333", ""],
    ["a, b", "0.3", "", ""],
    ["'=1+1", "1", "2", "0.5"],
  ]);
});

Deno.test("a very long curve is thinned, says so, and keeps its ends and its spike", () => {
  const x = Array.from({ length: 200_001 }, (_, i) => i), y = x.map((i) => i === 777 ? 9 : i % 3);
  const curves: Curve[] = [{ label: "", role: "ours", x, y }];
  const { curves: [short], note } = shorten({
    title: "",
    x: { label: "" },
    y: { label: "" },
    curves,
  });
  assertLess(short.x.length, 20_003);
  assertEquals([short.x[0], short.x.at(-1), short.y[short.x.indexOf(777)]], [0, 200_000, 9]);
  assert(note);
});
