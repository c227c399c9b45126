/** A key of a study as an axis of a plot. */
import type { PlotAxis } from "../report/content.ts";
import { quantityOfKey, shortName } from "../report/runs/case_keys.ts";
import { fitUnit, inUnit, labelIn, NO_UNIT, type Unit } from "../report/units.ts";
import type { Study, StudyRun } from "./study.ts";

const NUMBER_AND_UNIT = /^([+-]?[\d.]+(?:e[+-]?\d+)?) *([\p{L}°].*)$/iu;
/** Values that span more than this factor get a logarithmic axis. */
const WIDEST_LINEAR = 50;

export interface KeyAxis {
  axis: PlotAxis;
  /** NaN for a value that has no place on it. */
  place(value: number | string): number;
}

/** The unit in which all the values were typed, or else one that suits them. */
function unitOf(key: string, runs: StudyRun[], k: number): Unit {
  const typed = runs.map(({ texts }) => NUMBER_AND_UNIT.exec(texts[k]));
  const sizes = runs.map(({ values }, i) => Number(values[k]) / Number(typed[i]?.[1]));
  const size = sizes.find(Number.isFinite);
  if (size && typed.every((match) => match && match[2] === typed[0]![2] && !/^e/i.test(match[2]))) {
    return { symbol: typed[0]![2], size };
  }
  const quantity = runs.some(({ data }) => data?.hasUnits) && quantityOfKey(key);
  if (quantity) {
    return fitUnit(
      quantity,
      Math.max(...runs.map(({ values }) => Math.abs(+values[k]))),
    );
  }
  return typed.some((match) => match && !/^e/i.test(match[2]))
    ? { symbol: "SI", size: 1 }
    : NO_UNIT;
}

export function keyAxis({ keys, runs }: Study, k: number): KeyAxis {
  const label = shortName(keys[k]), values = runs.map((run) => run.values[k]);
  if (!values.every((value) => typeof value === "number")) {
    const distinct = [...new Set(values)];
    const categories = distinct.map((value) => runs[values.indexOf(value)].texts[k]);
    const place = (value: number | string): number =>
      distinct.includes(value) ? distinct.indexOf(value) : NaN;
    return { axis: { label, categories }, place };
  }
  const unit = unitOf(keys[k], runs, k), least = Math.min(...values);
  const log = least > 0 && Math.max(...values) > WIDEST_LINEAR * least;
  return { axis: { label: labelIn(label, unit), log }, place: (value) => inUnit(+value, unit) };
}
