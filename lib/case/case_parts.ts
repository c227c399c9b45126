/** The kinds of value that a case holds, and the messages for wrong ones. */
import { z } from "zod";
import { InputError } from "../std/errors.ts";
import { nearest } from "../std/nearest.ts";
import { compileFormula, evaluateQuantity, namesUnit } from "./formula.ts";
import type { Kind } from "./units.ts";

type Issue = z.core.$ZodIssue;

/** A condition on a number, and its name in a message. */
export type Range = [holds: (value: number) => boolean, name: string];

export const POSITIVE: Range = [(value) => value > 0, "greater than 0"];
export const NOT_NEGATIVE: Range = [(value) => value >= 0, "0 or more"];

function show(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value instanceof Date) return "a date";
  if (typeof value === "object" && value !== null) return "a table";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
}

/** The options that make a schema say what it expected. */
export function expecting(what: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined ? `missing; expected ${what}` : `expected ${what}, not ${show(input)}`,
  };
}

/**
 * A number or a text, read by a function that may refuse it with an `InputError`. Plain numbers
 * need no promise, which makes a case of thousands of bodies several times quicker to check.
 */
function scalar<T>(what: string, read: (value: number | string) => T | Promise<T>) {
  return z.union([z.number(), z.string()], expecting(what)).transform((input, context) => {
    const refuse = (error: unknown): never => {
      if (!(error instanceof InputError)) throw error;
      context.issues.push({ code: "custom", message: error.message, input });
      return z.NEVER;
    };
    try {
      const value = read(input);
      return (value instanceof Promise ? value.catch(refuse) : value) as Promise<T>;
    } catch (error) {
      return refuse(error);
    }
  });
}

function readQuantity(input: number | string, kind: Kind, range?: Range): number | Promise<number> {
  const checked = (value: number): number => {
    if (!Number.isFinite(value)) throw new InputError(`${show(input)} is ${value}, not a number`);
    if (range && !range[0](value)) throw new InputError(`must be ${range[1]}, not ${value}`);
    return value;
  };
  return typeof input === "number" ? checked(input) : evaluateQuantity(input, kind).then(checked);
}

/** A number in SI, or a text with a formula or a unit. */
export function quantity(kind: Kind, range?: Range) {
  const what = kind === "number" ? "a number" : `a number (${kind})`;
  return scalar(what, (input) => readQuantity(input, kind, range));
}

/** The same, or a formula in `variables`, which is checked and stays a text. */
export function quantityOrFormula(kind: Kind, range?: Range, variables = ["x", "y", "z"]) {
  const what = kind === "number" ? "a number" : `a number (${kind})`;
  const variable = new RegExp(`(?<![A-Za-z])[${variables.join("")}](?![A-Za-z])`);
  return scalar<number | string>(
    `${what} or a formula in ${variables.join(", ")}`,
    (input) =>
      typeof input === "string" && variable.test(input)
        ? compileFormula(input, variables, kind).then(() => input)
        : readQuantity(input, kind, range),
  );
}

/**
 * An angle in radians, from a text with a unit; its range is in degrees. `orRadians` also lets a
 * bare number pass if it is in range as radians, which is how a checked case holds it.
 */
export function angle([least, most]: [number, number], { orRadians = false } = {}) {
  const degrees = (radians: number): number => Number((radians * 180 / Math.PI).toPrecision(12));
  const isInRange = (radians: number): boolean =>
    degrees(radians) >= least && degrees(radians) <= most;
  return scalar(`an angle with its unit, such as "60 deg"`, async (input) => {
    if (orRadians && typeof input === "number" && isInRange(input)) return input;
    if (!await namesUnit(String(input))) {
      throw new InputError(`${show(input)} needs its unit, as in "60 deg" or "1.05 rad"`);
    }
    const value = await readQuantity(input, "number");
    if (isInRange(value)) return value;
    throw new InputError(`must be from ${least} to ${most} degrees, not ${degrees(value)}`);
  });
}

/** A time, or the name of an event. */
export function timeOr<const Name extends string>(name: Name) {
  return scalar<Name | number>(`"${name}" or a time`, (input) => {
    if (input === name) return name;
    if (/^[a-z]{4,}$/i.test(`${input}`)) throw new InputError(`expected "${name}" or a time`);
    return readQuantity(input, "time", NOT_NEGATIVE);
  });
}

/** A formula, which is checked and stays a text. */
export function formula(variables: string[], kind?: Kind) {
  return scalar(`a formula in ${variables.join(", ")}`, async (input) => {
    await compileFormula(String(input), variables, kind);
    return String(input);
  });
}

export function triple<Part extends z.ZodType>(part: Part) {
  const { error } = expecting("a list of 3, for x, y and z");
  const hinted = (issue: { input?: unknown }): string => {
    const tooLong = Array.isArray(issue.input) && issue.input.length > 3;
    return error(issue) + (tooLong ? " (a decimal comma must be a point)" : "");
  };
  return z.tuple([part, part, part], { error: hinted });
}

export function vector(kind: Kind, range?: Range) {
  return triple(quantity(kind, range));
}

export function oneOf(names: readonly string[]): string {
  return `one of ${names.map((name) => `"${name}"`).join(", ")}`;
}

export function choice<const Names extends readonly string[]>(...names: Names) {
  return z.enum(names, expecting(oneOf(names)));
}

export function flag(fallback: boolean) {
  return z.boolean(expecting("true or false")).default(fallback);
}

/** A table in which an unknown key is an error that names the nearest known one. */
export function table<Shape extends z.ZodRawShape>(shape: Shape) {
  const known = Object.keys(shape);
  const unknown = (key: string): string =>
    `unknown key ${show(key)}; the nearest known key is "${nearest(key, known)}"`;
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? issue.keys.slice(0, 5).map(unknown).join("; ")
        : expecting(`a table with ${known.join(", ")}`).error(issue),
  });
}

/** Such as `body[0].radius`. */
export function keyName(path: readonly PropertyKey[]): string {
  return path.map((part) => typeof part === "number" ? `[${part}]` : `.${String(part)}`)
    .join("").replace(/^\./, "");
}

/** Whether an alternative of a union at least had the form of the value. */
function tookTheValue(issues: Issue[]): boolean {
  return issues.some((issue) =>
    issue.path.length > 0 || issue.code === "unrecognized_keys" ||
    (issue.code === "invalid_union" && issue.errors.some(tookTheValue))
  );
}

/** One line for each fault, "key: cause", unknown keys first: they often explain the rest. */
export function describeIssues(issues: Issue[], within: PropertyKey[] = []): string[] {
  const isUnknown = (issue: Issue): number => Number(issue.code === "unrecognized_keys");
  return issues.toSorted((a, b) => isUnknown(b) - isUnknown(a)).flatMap((issue) => {
    const path = [...within, ...issue.path];
    const meant = issue.code === "invalid_union" && issue.errors.find(tookTheValue);
    if (meant) return describeIssues(meant, path);
    return path.length > 0 ? `${keyName(path)}: ${issue.message}` : issue.message;
  });
}
