/** What a case may hand to the judge. */
import { z } from "zod";
import { choice, expecting, table } from "../../case/case_parts.ts";
import { anyNumber, kind, listOf, text } from "../cases/schema.ts";

const isCell = (value: unknown): boolean => ["number", "string"].includes(typeof value);
const cell = kind("a number or a text", isCell);
const finite = kind<number>("a finite number", Number.isFinite);
const flag = z.boolean(expecting("true or false"));

/** What a lookup did not find is a value too: it meets no bound, and leaves a gap in a plot. */
const value = kind(
  "a number, a text, true or false",
  (value) => isCell(value) || typeof value === "boolean",
).nullish();
const numbers = listOf(anyNumber.nullish().transform((number) => number ?? NaN));

const limit = anyNumber.optional();
const bound = table({
  reference: cell.optional(),
  source: text.optional(),
  within: limit,
  plusMinus: limit,
  atLeast: limit,
  atMost: limit,
  above: limit,
  below: limit,
  equals: value,
  runEnds: limit,
  deviates: table({
    between: z.tuple([finite, finite], expecting("a list of 2, low and high"))
      .refine(([low, high]) => low <= high, "the low end is above the high one"),
    because: text,
  }).optional(),
});

export const checkSchema = table({ name: text.regex(/\S/, "it is empty"), value, bound });

const axis = table({ label: text, log: flag.optional(), whole: flag.optional() });

export const plotSchema = table({
  title: text,
  x: axis,
  y: axis,
  curves: listOf(table({
    label: text,
    role: choice("ours", "golden", "reference"),
    x: numbers,
    y: numbers,
    style: choice("line", "points", "both").optional(),
    error: numbers.optional(),
  })),
  note: text.optional(),
});

export const tableSchema = table({
  title: text,
  columns: listOf(text),
  rows: listOf(listOf(value.transform((value) => isCell(value) ? value : String(value ?? NaN)))),
  note: text.optional(),
});

const array = kind<ArrayLike<number>>(
  "a flat array of numbers",
  (value) => ArrayBuffer.isView(value) || (Array.isArray(value) && typeof value[0] !== "object"),
);

/** Bodies may carry more than a frame needs. */
const body = z.looseObject(
  { id: finite, positions: array, triangles: array, speed: array.optional() },
  expecting("a body, with id, positions and triangles"),
).refine(
  ({ positions, triangles }) =>
    triangles.length % 3 === 0 &&
    Array.from(triangles).every((vertex) => positions[3 * vertex + 2] !== undefined),
  "each triangle needs three vertices that are among the positions",
);

const frames = listOf(z.looseObject({ time: finite, bodies: listOf(body) }));
const run = z.looseObject({ folder: text });

export const outlineSchema = table({
  fronts: z.union([frames, run], expecting("a run, or a list of { time, bodies }")),
  keyTimes: listOf(z.object({ time: anyNumber.nullish(), label: text.optional() })).optional(),
  timeOrigin: table({ time: anyNumber, label: text }).optional(),
});
