/**
 * Numbers and units as people type them, or paste them from a paper, respelt for the parser. What
 * a reader could take for two different numbers is refused.
 */
import { InputError } from "../std/errors.ts";

type IsUnit = (name: string) => boolean;

/** Stands for a typeset multiplication sign, until it is known what it joins. */
const DOT = "·", CROSS = "×";

const SPELLINGS: [RegExp, string | ((found: string) => string)][] = [
  [/\s+/g, " "],
  [/[⁺⁻⁰¹²³⁴-⁹]+/g, (power) => `^(${power.normalize("NFKC")})`],
  [/(?<![\d.] ?)[¼-¾⅐-⅞]/g, (fraction) => `(${fraction.normalize("NFKC")})`],
  // Full-width forms, squared units such as ㎜, and the letters of equation editors.
  [/[\uff01-\uff5e\u3380-\u33df\u{1d400}-\u{1d7ff}]/gu, (letter) => letter.normalize("NFKC")],
  [/[−‐-–]/g, "-"],
  [/[⋅∙•]/g, DOT],
  [/[⁄∕÷]/g, "/"],
  [/∗/g, "*"],
  [/\*\*/g, "^"],
  [/[µμ]/g, "u"],
  [/π/g, " pi "],
  [/[°º˚]/g, " deg "],
  [/[\u00c5\u212b]/g, "angstrom"],
  [/ +/g, " "],
  // Fortran's exponent.
  [/(?<=\d\.?)d(?=[+-]?\d)/gi, "e"],
];

const NUMBER = String.raw`(?<![\w.])(?:\d+(?:\.\d*)?|\.\d+)`;
/** A sign, unless it has a space on both sides, as in a sum. */
const SIGN = "(?:[+-] ?| [+-])";
const EXPONENT = "write an exponent without spaces, as in 1.8e-5, or Euler's number as exp(1)";
const SEPARATOR = "write one decimal point, and no thousands separator";
const POWER_OF_TEN = "write a power of ten as in 1.5e-3 or 1.5*10^-3, and a difference with spaces";

/** Each has an example, which arithmetic alone would take for another number. */
const AMBIGUITIES: [pattern: string, advice: string][] = [
  // 18 e-6, 18*e-6, 18 e^-6, e-6
  [String.raw`${NUMBER}(?: e ?[+-]? ?|e [+-]? ?|e[+-] | ?[*·×] ?e(?:${SIGN}| ))\d`, EXPONENT],
  [String.raw`${NUMBER} ?e ?\^ ?(?:\( ?[+-]? ?\d+ ?\)|[+-]? ?\d+(?![\d.]))`, EXPONENT],
  [String.raw`^ ?[+-]?e[+-]\d`, EXPONENT],
  // 1.5×10-3, 1.5*10-3, 10-3: a superscript that was lost in copying.
  [String.raw`${NUMBER} ?[·×x] ?10${SIGN}\d`, POWER_OF_TEN],
  [String.raw`(?:${NUMBER} ?\* ?|^ ?)10-\d+ ?(?:$|[a-w])`, POWER_OF_TEN],
  // 1/2×10^3
  [
    String.raw`[/^] ?[+-]?${NUMBER} ?[·×x] ?10 ?\^`,
    "put a number with its power of ten in brackets, or write it as in 1.5e-3",
  ],
  // 1·5
  [String.raw`(?<![\w.])\d+·(?!10 ?\^)\d`, "write a decimal point as . and a product as *"],
  // 72.8(3)
  [String.raw`${NUMBER}\(\d+\)`, "leave out the uncertainty in brackets, or write a product as *"],
  // 1.000.5, 1 000
  [String.raw`\.\d+\.\d|${NUMBER}[ '_]\d{3}(?!\d)`, SEPARATOR],
  // 0x10
  [String.raw`(?<![\w.])0(?:[bo]\d|x[\da-f])`, "write numbers in base ten, and a product as *"],
];

const PATTERNS = AMBIGUITIES.map(([pattern, advice]) => [RegExp(pattern, "i"), advice] as const);

const NAME = "(?<![A-Za-z_])[A-Za-z]+";
const POWER = String.raw`(?:\^\(?[+-]?\d\)?|-?\d)?`;
/** The name of a function is no unit, though `min` is the minute. */
const NEXT_NAME = String.raw`(?=([A-Za-z]+)(?![A-Za-z]| *\())`;

const DOTTED_UNITS = RegExp(String.raw`(${NAME})(${POWER})(?:\.| *· *)${NEXT_NAME}`, "g");
const HYPHENATED_UNITS = RegExp(`(${NAME})()-${NEXT_NAME}`, "g");
const BARE_POWER = RegExp(String.raw`(${NAME})(-?[1-9])(?![\d.])`, "g");
const NUMBER_AFTER_UNIT = RegExp(String.raw`(${NAME}) +\.?\d[\d.]*(?![\d.]| *\^)`, "g");
const LETTER_AS_CROSS = RegExp(String.raw`(${NUMBER}) *x *(?=10 *\^)`, "gi");

function toAscii(text: string): string {
  const spelt = SPELLINGS.reduce(
    (sofar, [from, to]) => sofar.replace(from, (found) => typeof to === "string" ? to : to(found)),
    text,
  );
  const strange = spelt.match(/[^ -~·×]/u)?.[0];
  if (strange === undefined) return spelt;
  const code = strange.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  throw new InputError(`the character ${JSON.stringify(strange)} (U+${code}) has no meaning here`);
}

function refuseAmbiguity(text: string, variables: readonly string[], isUnit: IsUnit): void {
  const advice = PATTERNS.find(([pattern]) => pattern.test(text))?.[1];
  if (advice) throw new InputError(advice);
  if (variables.includes("x") && text.match(LETTER_AS_CROSS)) {
    throw new InputError("x is a coordinate here; write a product as *");
  }
  const unit = [...text.matchAll(NUMBER_AFTER_UNIT)].find(([, name]) => isUnit(name))?.[1];
  if (unit) throw new InputError(`a number follows the unit "${unit}"; put + * or ^ between them`);
}

/** A space binds tighter than `/`, as the dot in "kg/m·s" is meant to. */
function joinUnits(text: string, joint: RegExp, isUnit: IsUnit): string {
  return text.replace(
    joint,
    (whole, left, power, right) => isUnit(left) && isUnit(right) ? `${left}${power} ` : whole,
  );
}

/**
 * The text in the parser's notation. If a minus after a unit could also be a power, as in
 * "kg m-3", or a hyphen, as in "Pa-s", that reading comes second. Dimensions tell the two apart.
 */
export function readingsOf(text: string, variables: readonly string[], isUnit: IsUnit): string[] {
  const typed = toAscii(text);
  refuseAmbiguity(typed, variables, isUnit);
  const plain = joinUnits(typed, DOTTED_UNITS, isUnit)
    .replace(LETTER_AS_CROSS, "$1*").replaceAll(DOT, "*").replaceAll(CROSS, "*");
  const withPowers = joinUnits(plain, HYPHENATED_UNITS, isUnit)
    .replace(BARE_POWER, (whole, name, power) => isUnit(name) ? `${name}^(${power})` : whole);
  return [...new Set([plain, withPowers])];
}
