/** Units in which numbers of a given size read well. */
import { least } from "d3-array";
import { formatCell } from "./markup.ts";

export interface Unit {
  symbol: string;
  /** In SI. */
  size: number;
}

/** For a case that was given in bare numbers. */
export const NO_UNIT: Unit = { symbol: "", size: 1 };

const PREFIXES = { f: -15, p: -12, n: -9, µ: -6, m: -3, "": 0, k: 3, M: 6 };

/** The powers of ten of a unit's multiples, from one power to another. */
function multiples(symbol: string, from: number, to: number): Record<string, number> {
  const within = Object.entries(PREFIXES).filter(([, power]) => power >= from && power <= to);
  return Object.fromEntries(within.map(([prefix, power]) => [prefix + symbol, power]));
}

const POWERS = {
  length: multiples("m", -9, 3),
  time: multiples("s", -12, 0),
  velocity: multiples("m/s", -9, 0),
  acceleration: { "m/s²": 0 },
  area: { "nm²": -18, "µm²": -12, "mm²": -6, "cm²": -4, "m²": 0 },
  volume: { "nm³": -27, "µm³": -18, pL: -15, nL: -12, "mm³": -9, "cm³": -6, L: -3, "m³": 0 },
  density: { "kg/m³": 0 },
  viscosity: multiples("Pa s", -6, 0),
  tension: multiples("N/m", -6, 0),
  pressure: multiples("Pa", -9, 6),
  force: multiples("N", -15, 3),
  momentum: multiples("N s", -15, 0),
  energy: multiples("J", -15, 3),
} satisfies Record<string, Record<string, number>>;

export type Quantity = keyof typeof POWERS;

/** The unit in which a value of this size is nearest to ten. Zero is in SI. */
export function fitUnit(quantity: Quantity, size: number): Unit {
  const aim = Math.abs(size) > 0 && Number.isFinite(size) ? Math.log10(Math.abs(size)) - 1 : 0;
  const [symbol, power] = least(Object.entries(POWERS[quantity]), ([, p]) => Math.abs(p - aim))!;
  return { symbol, size: Number(`1e${power}`) };
}

/** Without the round-off of the division. */
export function inUnit(value: number, { size }: Unit): number {
  return size === 1 ? value : Number((value / size).toPrecision(15));
}

/** Such as "20 ms". */
export function formatIn(value: number, unit: Unit, digits = 4): string {
  return `${formatCell(inUnit(value, unit), digits)} ${unit.symbol}`.trimEnd();
}

/** Such as "time (ms)". */
export function labelIn(label: string, { symbol }: Unit): string {
  return symbol ? `${label} (${symbol})` : label;
}
