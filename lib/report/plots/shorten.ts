/** Keeps a plot of very long curves to a size that a page can hold. */
import { maxIndex, minIndex, range, sum } from "d3-array";
import type { Curve, Plot } from "../content.ts";

const MOST_POINTS = 20_000;

/** Of each stretch, the lowest and the highest point, so that no peak is lost; and both ends. */
function thin(curve: Curve, stretch: number): Curve {
  if ((curve.style ?? "line") !== "line" && curve.style !== "steps") return curve;
  if (curve.error || curve.tags || curve.y.length <= stretch) return curve;
  const extremes = range(0, curve.y.length, stretch).flatMap((first) => {
    const values = curve.y.slice(first, first + stretch);
    return [minIndex(values), maxIndex(values)].map((index) => first + Math.max(index, 0));
  });
  const kept = [...new Set([0, ...extremes, curve.y.length - 1])].sort((a, b) => a - b);
  return { ...curve, x: kept.map((i) => curve.x[i]), y: kept.map((i) => curve.y[i]) };
}

export function shorten(plot: Plot): Plot {
  const points = sum(plot.curves, ({ x }) => x.length);
  if (points <= MOST_POINTS) return plot;
  const stretch = Math.ceil(2 * points / MOST_POINTS);
  const note = `Of every ${stretch} points of a line, only the lowest and highest are kept.`;
  const curves = plot.curves.map((curve) => thin(curve, stretch));
  return { ...plot, curves, note: plot.note ? `${plot.note} ${note}` : note };
}
