/** Finds the runs that differ only in their grid, and estimates the error of each result. */
import type { Case } from "../../case/case.ts";
import { type Magnitudes, magnitudesOf } from "../../report/magnitudes.ts";
import { formatCell } from "../../report/markup.ts";
import { flatten } from "../../report/runs/case_keys.ts";
import { rulersOf } from "../../simulation/domain.ts";
import { describeOutcome, outcomeOf } from "../outcomes/outcome.ts";
import { type FinishedRun, isFinished, type Study } from "../study.ts";
import { notableResults, quantityOfResult, resultsOf } from "./results.ts";
import { type Estimate, estimateError, type Sample } from "./richardson.ts";

/** Keys that are refined with the grid, or that change no result. */
const FREE_KEYS =
  /^(domain\.cell|time\.max_step|output\.(snapshots|fields|checkpoints))$|^(parameters|probe)\b/;
/** Between grids that are more alike, the differences drown in other errors. */
const LEAST_RATIO = 1.1;
/** A reference that misses the band by less than this share of itself is beside it. */
const BESIDE = 0.01;

export interface Grid {
  run: FinishedRun;
  cell: number;
}

export interface StudiedResult extends Estimate {
  name: string;
  /** From the finest grid to the coarsest. */
  samples: Sample[];
  /** The observed order without the finest grid, if there are four or more. */
  coarserOrder?: number;
  reference?: number;
}

export interface GridStudy {
  /** What its runs have in common, where there are several studies. */
  label: string;
  /** From the finest to the coarsest. */
  grids: Grid[];
  results: StudiedResult[];
  warnings: string[];
  magnitudes: Magnitudes;
}

/** The cell as the box rounds it: the cube root of the finest cell's volume. */
export function effectiveCell(setup: Case): number {
  return Math.cbrt(rulersOf(setup).reduce((volume, { cell }) => volume * cell, 1));
}

/** Equal for cases that differ only in their grid. */
export function problemOf(setup: Case): string {
  return JSON.stringify([...flatten(setup)].filter(([key]) => !FREE_KEYS.test(key)));
}

/** Where a reference lies, and by what share of itself it misses the band. */
export function placeOfReference(
  { samples: [{ value }], band, reference = NaN }: StudiedResult,
): { place: "inside" | "beside" | "outside" | "no band"; miss: number } {
  const gap = Math.max(Math.abs(reference - value) - (band ?? 0), 0);
  const miss = Math.sign(reference - value) * gap / Math.abs(reference || value);
  if (band === undefined) return { place: "no band", miss };
  return { place: gap === 0 ? "inside" : Math.abs(miss) < BESIDE ? "beside" : "outside", miss };
}

function* doubts(all: Grid[], grids: Grid[]): Generator<string> {
  for (const { run } of all.filter((grid) => !grids.includes(grid))) {
    yield `The run ${run.label} has the grid of another, once rounded to the box, and is left out.`;
  }
  const used = grids.slice(0, 3);
  const ratio = Math.min(...used.slice(1).map(({ cell }, i) => cell / used[i].cell));
  if (ratio < LEAST_RATIO) {
    yield `Two grids differ by a factor of only ${formatCell(ratio, 3)}, which is too little ` +
      "to tell an order. Use 1.3 or more.";
  }
  const outcomes = used.map(({ run }) => describeOutcome(outcomeOf(run.data)));
  if (new Set(outcomes).size > 1) {
    yield `The outcome itself has not converged. From the finest grid: ${outcomes.join("; ")}.`;
  }
}

function studyOne(
  label: string,
  runs: FinishedRun[],
  references: Study["references"],
): GridStudy[] {
  const all = runs.map((run) => ({ run, cell: effectiveCell(run.data.case) }))
    .sort((a, b) => a.cell - b.cell);
  const grids = all.filter(({ cell }, i) => cell !== all[i - 1]?.cell);
  if (grids.length < 2) return [];
  const magnitudes = magnitudesOf(runs.map(({ data }) => data));
  const found = grids.map(({ run }) => resultsOf(run.data));
  const names = [...Object.keys(references), ...notableResults(grids[0].run.data, magnitudes)];
  const results = [...new Set(names)].flatMap((name): StudiedResult | [] => {
    const every = grids.map(({ cell }, i) => ({ cell, value: found[i].get(name) ?? NaN }));
    if (!every.slice(0, 3).every(({ value }) => Number.isFinite(value))) return [];
    const samples = every.filter(({ value }) => Number.isFinite(value));
    const roundOff = magnitudes.leastSpan(quantityOfResult(name));
    const coarser = samples.length > 3 ? estimateError(samples.slice(1), roundOff) : undefined;
    const reference = Object.hasOwn(references, name) ? references[name] : undefined;
    const estimate = estimateError(samples, roundOff);
    return { name, samples, ...estimate, coarserOrder: coarser?.order, reference };
  });
  return [{ label, grids, results, warnings: [...doubts(all, grids)], magnitudes }];
}

export function studyGrids({ runs, references }: Study): GridStudy[] {
  const groups = [...Map.groupBy(runs.filter(isFinished), ({ data }) => problemOf(data.case))];
  return groups.flatMap(([, members]) => {
    const shared = members[0].traits
      .filter((trait) => members.every(({ traits }) => traits.includes(trait)));
    return studyOne(shared.join(", "), members, references);
  });
}
