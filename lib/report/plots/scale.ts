/** An axis of a plot: where values fall, and which get a label. */
import { extent } from "d3-array";
import { scaleLinear, scaleLog } from "d3-scale";
import type { PlotAxis } from "../content.ts";

export interface Scale {
  /** From 0 at the low end to 1 at the high end; not finite for a value that cannot be shown. */
  place(value: number): number;
  ticks: { value: number; label: string }[];
}

const TICKS = 5;
/** Values that differ by less than this share of their size differ by round-off. */
const ROUND_OFF = 1e-8;

/** The largest of 1, 2 or 5 times a power of ten that is at most `size`. */
export function roundDown(size: number): number {
  const exponent = Math.floor(Math.log10(size));
  const candidates = [5, 2, 1].map((factor) => Number(`${factor}e${exponent}`));
  return candidates.find((candidate) => candidate <= size) ?? candidates[2];
}

/** If all values are whole numbers, as counts are, so are the ticks. */
export function fitScale(
  values: number[],
  { log, leastSpan = 0, include = [], categories }: Omit<PlotAxis, "label"> = {},
  margin = 0.04,
): Scale {
  if (categories) {
    const place = scaleLinear().domain([-0.5, categories.length - 0.5]);
    return { place, ticks: categories.map((label, value) => ({ value, label })) };
  }
  const shown = [...values, ...include].filter((value) => Number.isFinite(value));
  if (log) return logScale(shown.filter((value) => value > 0), margin);
  const areWhole = shown.length > 0 && shown.every(Number.isSafeInteger);
  const domain = paddedRange(shown, Math.max(leastSpan, areWhole ? 2 * +isConstant(shown) : 0));
  const [low, high] = widen(domain, margin);
  const ticks = linearTicks(low, high);
  const whole = ticks.filter(({ value }) => Number.isInteger(value));
  return { place: scaleLinear().domain([low, high]), ticks: areWhole ? whole : ticks };
}

function isConstant(values: number[]): boolean {
  return values.every((value) => value === values[0]);
}

function widen([low, high]: number[], margin: number): number[] {
  return [low - margin * (high - low), high + margin * (high - low)];
}

function paddedRange(values: number[], leastSpan: number): number[] {
  const [low = 0, high = 1] = extent(values);
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > Math.max(ROUND_OFF * size, leastSpan, 1e-290)) return [low, high];
  const half = Math.max(0.1 * size, leastSpan / 2);
  const middle = (low + high) / 2;
  return half > 1e-280 ? [middle - half, middle + half] : [-1, 1];
}

function linearTicks(low: number, high: number): Scale["ticks"] {
  const scale = scaleLinear().domain([low, high]);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const format = scale.tickFormat(TICKS, size < 2e-3 || size >= 1e5 ? "~e" : "~f");
  return scale.ticks(TICKS).map((value) => ({ value, label: tidy(value, format) }));
}

function tidy(value: number, format: (value: number) => string): string {
  return value === 0 ? "0" : format(value).replace("+", "").replaceAll("-", "−");
}

function logScale(values: number[], margin: number): Scale {
  const [least = 0, most = 1] = extent(values, (value) => Math.log10(Math.max(value, 1e-280)));
  const [low, high] = most - least > ROUND_OFF
    ? widen([least, most], margin)
    : [least - 0.2, most + 0.2];
  const scale = scaleLog().domain([10 ** low, 10 ** high]);
  const place = (value: number): number => value > 0 ? scale(value) : NaN;
  if (high - low <= 0.7) return { place, ticks: linearTicks(10 ** low, 10 ** high) };
  const leading = high - low < 2.2 ? "125" : "1";
  const format = (value: number): string => {
    const rounded = Number(value.toPrecision(1));
    return rounded < 1e-3 || rounded >= 1e5 ? rounded.toExponential() : String(rounded);
  };
  const ticks = scale.ticks(TICKS).filter((value) => leading.includes(value.toExponential(0)[0]));
  return { place, ticks: ticks.map((value) => ({ value, label: tidy(value, format) })) };
}
