import type { Row, Validation } from "../../mod.ts";
import { column, peak } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const within = 0.015;
const source = "Adelsberger et al. (2014), as kept in the Lethe and FeatFlow repositories";

/** The area of the sphere of equal volume, over the bubble's. */
function sphericity({ volume, area }: Row): number {
  return Math.cbrt(36 * Math.PI * volume * volume) / area;
}

const AT_THE_END = [
  { name: "Rise speed", reference: 0.349, measure: (row: Row) => row.velocity_y },
  { name: "Height of the centroid", reference: 1.469, measure: (row: Row) => row.centroid_y },
  { name: "Sphericity", reference: 0.9595, measure: sphericity },
];

export default {
  runs: { quick: { main: { seconds: 30 } } },
  check(judge, { main }) {
    const { series } = main;
    const fastest = peak(series, (row) => row.velocity_y).value;
    judge.check("Peak rise speed", fastest, { reference: 0.3585, within, source });
    for (const { name, reference, measure } of AT_THE_END) {
      judge.check(`${name} at t = 3`, measure(series.at(-1)!), { reference, within, source });
      const error = [within * reference];
      judge.plot({
        title: name,
        x: { label: "t" },
        y: { label: name.toLowerCase() },
        curves: [
          { label: "Pinchoff", role: "ours", x: column(series, "time"), y: series.map(measure) },
          { label: "Benchmark", role: "reference", x: [3], y: [reference], error },
        ],
      });
    }
    checkCorrection(judge, { main });
    judge.outline(main);
  },
} satisfies Validation;
