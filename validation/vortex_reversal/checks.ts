import type { Simulation, Validation } from "../../mod.ts";
import { column } from "../rows.ts";
import { symmetricDifference } from "./symmetric_difference.ts";

function observe({ bodies }: Simulation) {
  return { symmetric_difference: symmetricDifference(bodies[0], [0.35, 0.35, 0.35], 0.15) };
}

export default {
  runs: { quick: { main: { observe, seconds: 25 } } },
  check(judge, { main }) {
    const { series, observed, events } = main;
    judge.check("Volume of the symmetric difference", observed.at(-1)!.symmetric_difference, {
      reference: 0,
      below: 3e-4,
      source: "Exact; isoAdvector's own regression value is 3.08e-3",
    });
    judge.check("Topology changes", events.length, { equals: 0, source: "Exact" });
    const drift = series.map((row) => row.volume / series[0].volume - 1);
    judge.report("Volume error, uncorrected", drift.at(-1)!, { reference: 0, source: "Exact" });
    judge.plot({
      title: "Volume error, uncorrected",
      x: { label: "t" },
      y: { label: "V / V₀ - 1" },
      curves: [{ label: "Pinchoff", role: "ours", x: column(series, "time"), y: drift }],
    });
    judge.outline(main);
  },
} satisfies Validation;
