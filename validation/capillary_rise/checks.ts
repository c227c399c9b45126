import type { Row, Simulation, Validation } from "../../mod.ts";
import { column, peak, valueAt } from "../rows.ts";

const source = "Gründing et al. (2020), three codes";

/** The lowest point of the meniscus, in millimetres. */
function observe({ bodies }: Simulation): Row {
  return { apex: 1e3 * Math.min(...bodies[0].positions.filter((_, at) => at % 3 === 1)) };
}

export default {
  runs: {
    quick: { main: { observe, seconds: 4 } },
    paper: { main: { observe, set: ["parameters.cells=32"], seconds: 70 } },
  },
  check(judge, { main: { observed } }, tier) {
    const slack = tier === "quick" ? 3 : 1, highest = peak(observed, ({ apex }) => apex);
    const lowest = peak(observed.filter(({ time }) => time > highest.time), ({ apex }) => -apex);
    const points: [name: string, time: number, value: number, reference: number, within: number][] =
      [
        ["at 0.1 s", 0.1, valueAt(observed, "apex", 0.1), 18.36, 0.03],
        ["at the peak", highest.time, highest.value, 23.04, 0.03],
        ["at 0.3 s", 0.3, valueAt(observed, "apex", 0.3), 21.17, 0.03],
        ["in the trough", lowest.time, -lowest.value, 18.31, 0.03],
        ["at rest", observed.at(-1)!.time, observed.at(-1)!.apex, 19.15, 0.01],
      ];
    for (const [name, , value, reference, within] of points) {
      judge.check(`Apex ${name}, in mm`, value, { reference, within: slack * within, source });
    }
    judge.plot({
      title: "Height of the apex",
      x: { label: "t, in s" },
      y: { label: "mm" },
      curves: [
        {
          label: "Pinchoff",
          role: "ours",
          x: column(observed, "time"),
          y: column(observed, "apex"),
        },
        {
          label: "Gründing et al.",
          role: "reference",
          x: points.map(([, time]) => time),
          y: points.map(([, , , reference]) => reference),
          error: points.map(([, , , reference, within]) => within * reference),
        },
      ],
    });
  },
} satisfies Validation;
