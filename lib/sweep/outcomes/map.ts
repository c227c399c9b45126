/** The map of outcomes over two keys, with measured points on it. */
import { cross, sort } from "d3-array";
import type { CaseReport, Curve, Plot, Region, Table } from "../../report/content.ts";
import { cssColour, INK } from "../../report/palette.ts";
import { type KeyAxis, keyAxis } from "../key_axis.ts";
import { isFinished, statusOf, type Study, traitsOf } from "../study.ts";
import type { Measured } from "./measured.ts";
import { outcomeOf, OUTCOMES } from "./outcome.ts";

const KINDS = [...OUTCOMES, "failed", "unfinished"];
const GREY = "#8a94a2";
/** More measured points than this carry no notes, which would cover each other. */
const MOST_NOTES = 20;

/** A run or a measurement, at its place on the axes. */
interface Point {
  at: number[];
  kind: string;
  tag: string;
}

/** How a measured point lies among the runs. */
interface Finding {
  /** The outcome of the nearest run; none outside the map. */
  nearest?: string;
  verdict: "agrees" | "on a border" | "differs" | "outside the map" | "a run is missing";
}

function isResult(kind: string): boolean {
  return (OUTCOMES as readonly string[]).includes(kind);
}

function colourOf(kind: string): string {
  return isResult(kind) ? cssColour(KINDS.indexOf(kind)) : GREY;
}

function linesOf(points: Point[], k: number): number[] {
  return [...new Set(points.map(({ at }) => at[k]))].sort((a, b) => a - b);
}

/** Holds a measured point against the runs at the corners of the map's cell in which it lies. */
function compare({ at, kind }: Point, runs: Point[], axes: KeyAxis[]): Finding {
  const [xs, ys] = at.map((value, k) => {
    const lines = linesOf(runs, k), stretch = axes[k].axis.log ? Math.log : Number;
    const round = [lines.findLast((line) => line <= value), lines.find((line) => line >= value)];
    return sort(round, (line = NaN) => Math.abs(stretch(line) - stretch(value)));
  });
  if ([...xs, ...ys].includes(undefined)) return { verdict: "outside the map" };
  const corners = cross(xs, ys)
    .map(([x, y]) => runs.find((run) => run.at[0] === x && run.at[1] === y)?.kind ?? "");
  const [nearest] = corners;
  if (!corners.every(isResult)) return { nearest, verdict: "a run is missing" };
  if (corners.every((corner) => corner === kind)) return { nearest, verdict: "agrees" };
  return { nearest, verdict: corners.includes(kind) ? "on a border" : "differs" };
}

/** Each run tints what is nearer to it than to the next, and as far beyond the last. */
function tiles(runs: Point[], axes: KeyAxis[]): Region[] {
  const lines = axes.map((_, k) => linesOf(runs, k));
  return runs.filter(({ kind }) => isResult(kind)).map(({ at, kind }) => {
    const [x, y] = at.map((value, k): [number, number] => {
      const halfway = (next: number): number =>
        axes[k].axis.log ? Math.sqrt(value * next) : (value + next) / 2;
      const [below, above] = [-1, 1].map((step) => lines[k][lines[k].indexOf(value) + step]);
      return [
        below === undefined ? -Infinity : halfway(below),
        above === undefined ? Infinity : halfway(above),
      ];
    });
    return { x, y, colour: colourOf(kind) };
  });
}

function curvesOf(points: Point[], role: "ours" | "reference"): Curve[] {
  return KINDS.flatMap((kind, rank): Curve | [] => {
    const alike = points.filter((point) => point.kind === kind);
    return alike.length === 0 ? [] : {
      label: role === "ours" ? kind : `${kind}, measured`,
      role,
      style: "points",
      colour: role === "ours" ? colourOf(kind) : INK,
      marker: isResult(kind) ? Math.min(rank, 4) : 5,
      x: alike.map(({ at }) => at[0]),
      y: alike.map(({ at }) => at[1]),
      tags: alike.map(({ tag }) => tag),
    };
  });
}

function drawMap(title: string, runs: Point[], measured: Point[], axes: KeyAxis[]): Plot {
  return {
    title,
    large: true,
    x: axes[0].axis,
    y: axes[1].axis,
    regions: tiles(runs, axes),
    curves: [...curvesOf(runs, "ours"), ...curvesOf(measured, "reference")],
    note: "A filled mark is a run, and tints what is nearest to it. A number counts the drops " +
      "at the end; “?” is a merged drop that still has the energy to separate.",
  };
}

function measuredTable(
  title: string,
  { points }: Measured,
  axes: KeyAxis[],
  found: Finding[],
): Table {
  return {
    title,
    columns: [
      ...axes.map(({ axis }) => axis.label),
      "Measured",
      "Nearest run",
      "All runs round it",
      "Source",
    ],
    rows: points.map(({ values, outcome, note, source }, i) => [
      ...values.map((value, k) => axes[k].axis.categories ? value : axes[k].place(value)),
      note ? `${outcome}, ${note}` : outcome,
      found[i].nearest ?? "",
      found[i].verdict,
      source,
    ]),
    note: "A point agrees if the runs at all corners of its cell of the map have its outcome, " +
      "and differs if none has.",
  };
}

/** With more than two keys, there is a map for each combination of the others. */
export function describeMaps(study: Study): { sections: CaseReport[]; lines: string[] } {
  const { keys, measured } = study;
  const hasBodies = study.runs.some(({ data }) => data?.bodies.length);
  if (keys.length < 2 || !hasBodies) return { sections: [], lines: [] };
  const shown = measured ? measured.keys.map((key) => keys.indexOf(key)) : [0, 1];
  const axes = shown.map((k) => keyAxis(study, k));
  const points = (measured?.points ?? []).map(({ values, outcome, note }, _, all): Point => ({
    at: values.map((value, k) => axes[k].place(value)),
    kind: outcome,
    tag: all.length <= MOST_NOTES ? note : "",
  }));
  const groups = Map.groupBy(
    study.runs,
    ({ texts }) => traitsOf(keys, texts).filter((_, k) => !shown.includes(k)).join(", "),
  );
  const plots: Plot[] = [], tables: Table[] = [], lines: string[] = [];
  for (const [others, members] of groups) {
    const runs = members.map((run): Point => {
      const at = shown.map((k, i) => axes[i].place(run.values[k]));
      if (!isFinished(run)) return { at, kind: statusOf(run), tag: "" };
      const { kind, drops, isOpen } = outcomeOf(run.data);
      return { at, kind, tag: isOpen ? "?" : drops > 1 ? String(drops) : "" };
    });
    const suffix = others && `: ${others}`;
    plots.push(drawMap(`Outcomes${suffix}`, runs, points, axes));
    if (!measured) continue;
    const found = points.map((point) => compare(point, runs, axes));
    const alike = found.filter(({ nearest }, i) => nearest === points[i].kind).length;
    const counts = [...Map.groupBy(found, ({ verdict }) => verdict)]
      .map(([verdict, { length }]) => `${verdict}: ${length}`);
    tables.push(measuredTable(`Measured points${suffix}`, measured, axes, found));
    lines.push(
      `${others && `With ${others}, `}${alike} of ${found.length} measured points have the ` +
        `outcome of their nearest run (${counts.join("; ")}).`,
    );
  }
  return {
    sections: [{ name: "Map of outcomes", description: lines.join("\n\n"), plots, tables }],
    lines,
  };
}
