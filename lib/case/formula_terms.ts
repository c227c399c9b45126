/** All that a formula can do: each operation on values, with what it does to dimensions. */
import { elementary } from "../kernels/elementary.ts";
import { InputError } from "../std/errors.ts";
import { describeDimension, type Dimension, DIMENSIONS, sameDimension } from "./units.ts";

export interface Term {
  at: (values: number[]) => number;
  dimension: Dimension;
  /** Whether it is free of variables. */
  constant: boolean;
}

export type Operation = (...terms: Term[]) => Term;

/** Joins terms. A constant part is worked out once. */
function term(parts: Term[], dimension: Dimension, at: Term["at"]): Term {
  if (!parts.every((part) => part.constant)) return { at, dimension, constant: false };
  const value = at([]);
  return { at: () => value, dimension, constant: true };
}

/** The dimension of a b^power. */
function product(a: Dimension, b: Dimension, power: number): Dimension {
  const at = (index: number): number => b[index] === 0 ? a[index] : a[index] + power * b[index];
  return [at(0), at(1), at(2)];
}

function common(a: Dimension, b: Dimension): Dimension {
  if (sameDimension(a, b)) return a;
  throw new InputError(`it has ${describeDimension(b)} where ${describeDimension(a)} is needed`);
}

function pure(a: Term): Dimension {
  return common(DIMENSIONS.number, a.dimension);
}

function unary(f: (x: number) => number, dimension: (a: Term) => Dimension): Operation {
  return (a) => term([a], dimension(a), (values) => f(a.at(values)));
}

function root(f: (x: number) => number, degree: number): Operation {
  return unary(f, (a) => product(DIMENSIONS.number, a.dimension, 1 / degree));
}

/** An operation on two terms of one dimension. */
function alike(f: (a: number, b: number) => number, result?: Dimension): Operation {
  return (a, b) => {
    const dimension = common(a.dimension, b.dimension);
    return term([a, b], result ?? dimension, (values) => f(a.at(values), b.at(values)));
  };
}

function folded(f: (a: number, b: number) => number): Operation {
  const pair = alike(f);
  return (...terms) => terms.reduce((a, b) => pair(a, b));
}

function multiply(a: Term, b: Term): Term {
  return term([a, b], product(a.dimension, b.dimension, 1), (v) => a.at(v) * b.at(v));
}

function divide(a: Term, b: Term): Term {
  return term([a, b], product(a.dimension, b.dimension, -1), (v) => a.at(v) / b.at(v));
}

function power(a: Term, b: Term): Term {
  pure(b);
  const exponent = b.constant ? b.at([]) : NaN;
  const dimension = b.constant ? product(DIMENSIONS.number, a.dimension, exponent) : pure(a);
  if (exponent === 2) return unary((x) => x * x, () => dimension)(a);
  return term([a, b], dimension, (values) => elementary.pow(a.at(values), b.at(values)));
}

const absolute = unary(Math.abs, (a) => a.dimension);
const length = folded((a, b) => Math.sqrt(a * a + b * b));

/** By the names that mathjs gives to operators. */
export const OPERATORS: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ["add", alike((a, b) => a + b)],
  ["subtract", alike((a, b) => a - b)],
  ["multiply", multiply],
  ["divide", divide],
  ["pow", power],
  ["unaryMinus", unary((x) => -x, (a) => a.dimension)],
  ["unaryPlus", (a) => a],
]);

const OF_PURE_NUMBERS = [
  ...["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"] as const,
  ...["exp", "log", "log10"] as const,
];

/** An operation's `length` is its number of arguments, or zero for any number. */
export const FUNCTIONS: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ...OF_PURE_NUMBERS.map((name) => [name, unary(elementary[name], pure)] as const),
  ["sqrt", root(Math.sqrt, 2)],
  ["cbrt", root(elementary.cbrt, 3)],
  ["pow", power],
  ["abs", absolute],
  ["sign", unary(Math.sign, () => DIMENSIONS.number)],
  ["floor", unary(Math.floor, pure)],
  ["ceil", unary(Math.ceil, pure)],
  ["round", unary(Math.round, pure)],
  ["mod", alike((a, b) => a - b * Math.floor(a / b))],
  ["atan2", alike(elementary.atan2, DIMENSIONS.number)],
  ["min", folded(Math.min)],
  ["max", folded(Math.max)],
  ["hypot", (...terms) => absolute(length(...terms))],
]);
