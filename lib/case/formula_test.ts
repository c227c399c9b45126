import fc from "fast-check";
import { assertAlmostEquals, assertEquals, assertRejects } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { compileFormula, evaluateQuantity } from "./formula.ts";
import type { Kind } from "./units.ts";

Deno.test("a quantity is the very number that one would type in SI", async () => {
  const known: [string, Kind, number][] = [
    ["72 mN/m", "surface tension", 0.072],
    ["72 dyn/cm", "surface tension", 0.072],
    ["1 cP", "dynamic viscosity", 0.001],
    ["18 µPa·s", "dynamic viscosity", 18e-6],
    ["30 µm", "length", 30e-6],
    ["30 \u03bcm", "length", 30e-6],
    ["1/32", "length", 1 / 32],
    ["1/32 mm", "length", 3.125e-5],
    ["1 mm + 20 um", "length", 0.00102],
    ["0.998 g/cm³", "density", 998],
    ["−9.81 m s⁻²", "acceleration", -9.81],
    ["2 min", "time", 120],
    ["min(2, 3)", "time", 2],
    ["sqrt(4 mm / (10 m/s^2))", "time", 0.02],
    ["2 * sin(30 deg)", "number", 1],
    [" -2^2 ", "number", -4],
    ["1.5×10^3", "number", 1500],
  ];
  for (const [text, kind, value] of known) {
    assertEquals(await evaluateQuantity(text, kind), value, text);
  }
});

Deno.test("a wrong quantity is refused with the cause", async () => {
  const wrong: [string, Kind, string][] = [
    ["72 mN", "surface tension", "expected a surface tension (kg s^-2)"],
    ["1 cSt", "dynamic viscosity", "is a kinematic viscosity"],
    ["1 mm", "number", "expected a pure number"],
    ["1 mm + 1", "length", "a pure number where a length"],
    ["20 degC", "number", '"degC" is not a unit'],
    ["0,25", "length", "decimal point"],
    ["sine(1)", "number", 'the nearest is "sin"'],
    ["sin(1, 2)", "number", "takes 1"],
    ["", "number", "empty"],
  ];
  for (const [text, kind, cause] of wrong) {
    await assertRejects(() => evaluateQuantity(text, kind), InputError, cause);
  }
});

Deno.test("formulas agree with the same arithmetic in TypeScript", async () => {
  const known: [string, (x: number, y: number) => number][] = [
    [
      "2 sin(pi x)^2 * cos(2*pi*y)",
      (x, y) => 2 * Math.sin(Math.PI * x) ** 2 * Math.cos(2 * Math.PI * y),
    ],
    ["exp(-x) / (1 + y^3) - x^y", (x, y) => Math.exp(-x) / (1 + y ** 3) - x ** y],
    [
      "max(x, y, 0.5) - hypot(-x) + mod(-y, 0.3)",
      (x, y) => Math.max(x, y, 0.5) - x + 0.3 - y % 0.3,
    ],
    ["hypot(x, y, 2 mm) - 30 cm", (x, y) => Math.hypot(x, y, 0.002) - 0.3],
  ];
  for (const [text, exact] of known) {
    const formula = await compileFormula(text, ["x", "y"]);
    for (const [x, y] of [[0.1, 0.7], [0.9, 0.2]]) {
      assertAlmostEquals(formula(x, y), exact(x, y), 1e-14, text);
    }
  }
});

Deno.test("with units, a formula's variables have dimensions, and t is never the tonne", async () => {
  assertEquals((await compileFormula("y * 30 / s", ["y"], "velocity"))(2), 60);
  await assertRejects(() => compileFormula("y * 1 m/s", ["y"], "velocity"), InputError, "m^2");
  await assertRejects(() => compileFormula("x * t", ["x"]), InputError, '"t"');
});

Deno.test("a formula can do nothing but arithmetic", async () => {
  const forbidden = [
    ...["a = 1", "f(x) = x", "1; 2", "[1, 2]", "{a: 1}", '"text"', "1:1e9", "x > 0 ? 1 : 2", "9!"],
    ...["random()", 'evaluate("1")', 'createUnit("u")', "zeros(1e9)", "x.constructor", "true"],
    ...["constructor", "__proto__", "toString(1)", "sin.call(1)", "sin", "1 m to mm", "null"],
  ];
  for (const text of forbidden) await assertRejects(() => compileFormula(text, ["x"]), InputError);
});

Deno.test("length and depth have limits, well above real use", async () => {
  const sum = Array(500).fill("x").join(" + ");
  assertEquals((await compileFormula(sum, ["x"]))(2), 1000);
  const beyond = [
    ["1".repeat(10_001), "10000 characters"],
    ["(".repeat(65) + "1" + ")".repeat(65), "64 deep"],
    ["x+".repeat(4000) + "x", "deep"],
    ["-".repeat(9000) + "x", "deep"],
    ["x^".repeat(4000) + "x", "deep"],
  ];
  for (const [text, cause] of beyond) {
    await assertRejects(() => compileFormula(text, ["x"]), InputError, cause);
  }
});

Deno.test("any text is a formula or an input error", async () => {
  const token = fc.constantFrom(
    ..."x t 1 0.5 1e999 mm kg s cP pi sin min pow ( ( ) ) + - * / ^ , . % ' \" [ ] ? : = # ² µ"
      .split(" "),
    " ",
  );
  const property = fc.asyncProperty(fc.array(token, { maxLength: 7 }), async (tokens) => {
    const formula = await compileFormula(tokens.join(""), ["x"], "length").catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (formula) assertEquals(typeof formula(1), "number");
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
