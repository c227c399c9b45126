/** What a `checks.ts` exports. It is not type-checked when it runs, so it is checked here. */
import { z } from "zod";
import { describeIssues, expecting, table } from "../../case/case_parts.ts";
import { InputError } from "../../std/errors.ts";

const MOST_FAULTS_SHOWN = 5;

/** Throws an `InputError` that names each wrong key, after `place`. */
export function conform<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  place: string,
): z.output<Schema> {
  const { data, error } = schema.safeParse(value, { jitless: true });
  if (!error) return data;
  const faults = describeIssues(error.issues).slice(0, MOST_FAULTS_SHOWN);
  throw new InputError(faults.map((fault) => `${place}: ${fault}`).join("\n"));
}

/** A value that passes `test`, and is called `what` in a message. */
export function kind<T>(what: string, test: (value: unknown) => boolean) {
  return z.custom<T>(test, expecting(what));
}

export function listOf<Item extends z.ZodType>(item: Item) {
  return z.array(item, expecting("a list"));
}

function recordOf<Value extends z.ZodType>(what: string, value: Value) {
  return z.record(z.string(), value, expecting(what));
}

export function isRunName(name: string): boolean {
  return /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(name);
}

export const text = z.string(expecting("a text"));
/** NaN and the infinities too: they are results, which fail later. */
export const anyNumber = kind<number>("a number", (value) => typeof value === "number");

const isSize = (value: unknown): value is number => typeof value === "number" && value >= 0;
const size = kind("a finite number, 0 or more", (value) => isSize(value) && value < Infinity);
const callback = kind("a function", (value) => typeof value === "function");

const settings = table({
  file: text.optional(),
  set: listOf(text).optional(),
  observe: callback.optional(),
  stop: callback.optional(),
  tabulate: callback.optional(),
  chaoticAfter: kind("a time, 0 or more", isSize).optional(),
  tolerances: recordOf(
    "a table of tolerances by column",
    table({ atol: size.optional(), rtol: size.optional() }),
  ).optional(),
  seconds: size.optional(),
});

const runs = recordOf("a table of runs by name", settings).check(({ value, issues }) => {
  for (const name of Object.keys(value).filter((name) => !isRunName(name))) {
    const message = "in a run's name, use letters, digits, _, - and .";
    issues.push({ code: "custom", path: [name], message, input: name });
  }
});

export const validationSchema = table({
  runs: table({ quick: runs.optional(), paper: runs.optional() }).optional(),
  check: callback,
});

/** What `observe`, `tabulate` and `stop` return. */
export const rowSchema = recordOf("a table of numbers by column", anyNumber);
export const rowsSchema = listOf(rowSchema).min(1, "expected at least one row");
export const answerSchema = z.boolean(expecting("true or false"));
