/** An axis of a plot: where values fall, and which get a label. */

export interface Scale {
  /** From 0 at the low end to 1 at the high end; not finite for a value that cannot be shown. */
  place(value: number): number;
  ticks: { value: number; label: string }[];
}

/** The largest of 1, 2 or 5 times a power of ten that is at most `size`. */
export function roundDown(size: number): number {
  const exponent = Math.floor(Math.log10(size));
  const candidates = [5, 2, 1].map((factor) => Number(`${factor}e${exponent}`));
  return candidates.find((candidate) => candidate <= size) ?? candidates[2];
}

export function fitScale(values: number[], log = false): Scale {
  const transform = log ? Math.log10 : (value: number) => value;
  const [low, high] = paddedRange(values.map(transform).filter(Number.isFinite));
  const ticks = log && high - low > 0.7
    ? logTicks(low, high)
    : log
    ? linearTicks(10 ** low, 10 ** high)
    : linearTicks(low, high);
  return { place: (value) => (transform(value) - low) / (high - low), ticks };
}

function paddedRange(values: number[]): [number, number] {
  if (values.length === 0) return [0, 1];
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const size = Math.max(Math.abs(low), Math.abs(high));
  // A quantity that is constant to round-off is drawn as constant.
  const isFlat = high - low <= Math.max(1e-8 * size, 1e-290);
  const padding = !isFlat ? 0.04 * (high - low) : size > 1e-280 ? 0.1 * size : 1;
  return [low - padding, high + padding];
}

function linearTicks(low: number, high: number): Scale["ticks"] {
  const step = roundDown((high - low) / 2.8);
  const size = Math.max(Math.abs(low), Math.abs(high));
  return multiplesBetween(low, high, step).map((value) => tick(value, size < 2e-3 || size >= 1e5));
}

function logTicks(low: number, high: number): Scale["ticks"] {
  const exponents = multiplesBetween(Math.floor(low), high, Math.ceil((high - low) / 6));
  const factors = high - low < 2.2 ? [1, 2, 5] : [1];
  return exponents
    .flatMap((exponent) => factors.map((factor) => Number(`${factor}e${exponent}`)))
    .filter((value) => Math.log10(value) >= low && Math.log10(value) <= high)
    .map((value) => tick(value, low < -3 || high > 5));
}

function multiplesBetween(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

function tick(value: number, exponential: boolean): Scale["ticks"][number] {
  const label = exponential && value !== 0 ? value.toExponential().replace("+", "") : String(value);
  return { value, label };
}
