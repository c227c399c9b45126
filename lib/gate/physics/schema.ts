/** What a case may hand to the judge. */
import { z } from "zod";
import { choice, expecting, table } from "../../case/case_parts.ts";
import type { Curve, LegendKey, Plot, PlotAxis, Region, Table } from "../../report/content.ts";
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

/** The compiler then sees to it that a schema has every key of its type. */
function tableFor<Type>(shape: Record<keyof Type, z.ZodType>): z.ZodType<Type> {
  return table(shape) as z.ZodType as z.ZodType<Type>;
}

const axis = tableFor<PlotAxis>({
  label: text,
  log: flag.optional(),
  leastSpan: finite.optional(),
  include: listOf(finite).optional(),
  categories: listOf(text).optional(),
});

const look = {
  label: text,
  role: choice("ours", "golden", "reference"),
  style: choice("line", "points", "both", "steps", "bars").optional(),
  colour: text.optional(),
  dash: finite.optional(),
  marker: finite.optional(),
};

const curve = tableFor<Curve>({
  ...look,
  x: numbers,
  y: numbers,
  error: numbers.optional(),
  tags: listOf(text).optional(),
  width: finite.optional(),
});

const span = z.tuple([anyNumber, anyNumber], expecting("a list of 2, low and high"));

export const plotSchema = tableFor<Plot>({
  title: text,
  x: axis,
  y: axis,
  curves: listOf(curve),
  note: text.optional(),
  legend: listOf(tableFor<LegendKey>(look)).optional(),
  regions: listOf(tableFor<Region>({ x: span, y: span, colour: text })).optional(),
  marks: listOf(
    tableFor<NonNullable<Plot["marks"]>[number]>({ label: text, colour: text, x: numbers }),
  ).optional(),
  large: flag.optional(),
});

export const tableSchema = tableFor<Table>({
  title: text,
  columns: listOf(text),
  rows: listOf(listOf(value.transform((value) => isCell(value) ? value : String(value ?? NaN)))),
  note: text.optional(),
  colours: listOf(text).optional(),
  place: choice("first", "folded").optional(),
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
