import fc from "fast-check";
import { assertAlmostEquals, assertEquals, assertRejects } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { compileFormula, evaluateQuantity } from "./formula.ts";
import type { Kind } from "./units.ts";

/** Ways to write a unit, and its size in SI. */
const UNITS: [Kind, number, string[]][] = [
  ["number", 1, [""]],
  ["number", Math.PI / 180, ["°", "º", "deg"]],
  ["length", 1e-3, ["mm", "㎜", "ｍｍ"]],
  ["length", 1e-6, ["µm", "μm", "um", "microns"]],
  ["time", 1e-3, ["ms", "msec"]],
  ["velocity", 1e-2, ["cm/s", "cm s-1", "cm·s⁻¹", "cm.s-1", "cm s−1", "cm/sec"]],
  ["velocity", 2 * Math.PI / 60, ["m rpm", "m rev/min"]],
  ["acceleration", 1, ["m/s2", "m/s²", "m s-2", "m/s/s", "m/s**2"]],
  ["density", 1, ["kg m-3", "kg.m-3", "kg/m3", "kg·m⁻³", "kg m^-3", "g/L"]],
  ["density", 1e3, ["g/cc", "g cm-3", "g/cm³"]],
  ["dynamic viscosity", 1e-3, ["mPa.s", "mPas", "mPa·s", "mPa-s", "mPa ⋅ s", "cp", "cP", "cps"]],
  ["dynamic viscosity", 1, ["Pas", "Ns/m2", "N.s/m²", "N-s/m^2", "kg/m·s", "kg/m.s", "kg/m-s"]],
  ["dynamic viscosity", 1, ["kg m-1 s-1", "kg.m-1.s-1", "kg·m⁻¹·s⁻¹", "kg/(m·s)"]],
  ["surface tension", 1e-3, ["dynes/cm", "dyne/cm", "mN m-1", "mJ/m2", "erg/cm²"]],
];

Deno.test("units are read as papers and data sheets write them", async () => {
  for (const [kind, size, spellings] of UNITS) {
    for (const unit of spellings) {
      assertAlmostEquals(await evaluateQuantity(`30 ${unit}`, kind) / size, 30, 1e-12, unit);
    }
  }
});

Deno.test("typeset numbers are read", async () => {
  const texts = [
    "1.5·10⁻³ m",
    "1.5 × 10^−3 m",
    "1.5x10^-3",
    "1.5D-3",
    "1.5E–3",
    "3·½ mm",
    "3÷2·mm",
  ];
  for (const text of texts) assertEquals(await evaluateQuantity(text, "length"), 0.0015, text);
});

Deno.test("a dot is a product like *, except between units", async () => {
  for (const dot of "·⋅∙•×∗*") {
    assertEquals((await compileFormula(`π/2${dot}y`, ["y"]))(3), Math.PI / 2 * 3);
    assertEquals((await compileFormula(`6 m/s${dot}t`, ["t"], "length"))(3), 18);
    assertEquals(await evaluateQuantity(`6 mm/mm${dot}min(2, 3)`, "number"), 12);
  }
});

Deno.test("a minus stays a difference wherever that has a meaning", async () => {
  const known: [string, number][] = [
    ["5 mm-3 mm", 0.002],
    ["x/1 m-1", 2],
    ["1/(e-1)", 1 / (Math.E - 1)],
    ["10-2*x", 4],
    ["2*10 - 3", 17],
    ["2 e^(3 - x)", 2],
  ];
  for (const [text, value] of known) {
    assertEquals((await compileFormula(text, ["x"]))(3), value, text);
  }
});

Deno.test("an angle in a function leaves the rest in SI, and is no length by itself", async () => {
  assertAlmostEquals((await compileFormula("y * sin(30°)", ["y"], "velocity"))(4), 2, 1e-14);
  await assertRejects(() => evaluateQuantity("30°", "length"), InputError, "a pure number");
});

Deno.test("what could be either of two numbers is refused, with the way to write it", async () => {
  const refused: [advice: string, texts: string[]][] = [
    ["as in 1.8e-5", ["18 e-6", "18 e - 6", "18e -6", "18*e-6", "18 e^-6 Pa s", "18e⁻⁶", "e-6"]],
    ["a power of ten", ["1.5×10-3", "1.5*10-3", "1.5 x 10−3 m", "10-3"]],
    ["in brackets", ["1/2×10³", "72.8(3)"]],
    ["decimal point", ["1·5", "1.000.5", "1 000", "1'000"]],
    ["base ten", ["0x10"]],
    ["follows the unit", ["1 m 50", "1 min 30"]],
    ["has no meaning", ["1½", "10₂", "2ˣ", "①"]],
    ["x is a coordinate", ["1.5 x 10^-3"]],
  ];
  for (const [advice, texts] of refused) {
    for (const text of texts) {
      await assertRejects(() => compileFormula(text, ["x"]), InputError, advice);
    }
  }
});

/** These are no powers of ten to any reader: 2×103, 2×10 - 3, 2*e³, 2*e - 3 and 2 e(3). */
const IS_ARITHMETIC = /^×10\d|^(×10|\*e)\s+[+-]\s|^\*e[⁺⁻¹³]|[^*^]\(/;

const superscript = (text: string) =>
  text.replace(/./g, (sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"["0123456789+-".indexOf(sign)]);

Deno.test("a typed number is read right or refused, never as another number", async () => {
  const space = fc.constantFrom("", "", " ", "  ", "\u00a0", "\u2009");
  const typing = fc.record({
    sign: fc.constantFrom("", "", "-", "+"),
    whole: fc.oneof(fc.nat(20), fc.nat(9_999_999)),
    grouping: fc.constantFrom("", "", "", "", " ", ",", "'", "’", "_", "\u202f"),
    point: fc.constantFrom(".", ".", ".", ".", ",", "·", "'"),
    decimals: fc.constantFrom("", "", "0", "5", "25", "001", "125"),
    marker: fc.constantFrom(
      ..."none e e E d D e^ *e ×10^ ·10^ x10^ X10^ *10^ *10** ×10".split(" "),
    ),
    exponent: fc.constantFrom("-1", "-3", "-06", "-12", "+3", "+03", "3", "10"),
    form: fc.constantFrom("plain", "plain", "bracketed", "raised"),
    spaces: fc.tuple(space, space, space, space),
    minus: fc.constantFrom("-", "-", "−", "–", "‑"),
    unit: fc.constantFrom(...UNITS),
    spelling: fc.nat(),
  });
  let read = 0;
  const property = fc.asyncProperty(typing, async (typed) => {
    const { sign, whole, decimals, marker, exponent, spaces, unit: [kind, size, spellings] } =
      typed;
    const mantissa = String(whole).replace(/\B(?=(\d{3})+$)/g, typed.grouping) +
      (decimals && typed.point + decimals);
    const power = {
      plain: marker + spaces[1] + exponent.replace(/(?<=[+-])/, spaces[2]),
      bracketed: `${marker}(${exponent})`,
      raised: marker.replace(/\^|\*\*/, "") + superscript(exponent),
    }[typed.form];
    fc.pre(!IS_ARITHMETIC.test(power));
    const number = sign + mantissa + (marker === "none" ? "" : spaces[0] + power);
    const text = number.replaceAll("-", typed.minus) + spaces[3] +
      spellings[typed.spelling % spellings.length];
    const meant = size * Number(`${sign}${whole}.${decimals}e${marker === "none" ? 0 : exponent}`);
    const value = await evaluateQuantity(text, kind).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (value === undefined) return;
    read++;
    assertAlmostEquals(value, meant, 1e-13 * Math.abs(meant), `for ${JSON.stringify(text)}`);
  });
  const numRuns = Number(Deno.env.get("FUZZ_RUNS") ?? 4000);
  await fc.assert(property, { seed: 13, numRuns });
  assertEquals(read > numRuns / 4, true, `only ${read} were read`);
});
