import type { Row, Simulation, Validation } from "../../mod.ts";
import { column, valueAt } from "../rows.ts";
import { amplitudeOf } from "../waves.ts";

const AMPLITUDE = 0.001;
const TIMES = [1, 2], EXACT = [1.6946, 4.3556];
const source = "The linear initial-value problem for two viscous layers";

function observe(simulation: Simulation): Row {
  return { amplitude: amplitudeOf(simulation, 2 * Math.PI, ([, y]) => y) / AMPLITUDE };
}

export default {
  runs: { quick: { main: { observe, seconds: 1 } } },
  check(judge, { main: { observed } }) {
    TIMES.forEach((time, n) =>
      judge.check(`a / a₀ at t = ${time}`, valueAt(observed, "amplitude", time), {
        reference: EXACT[n],
        within: 0.02,
        source,
      })
    );
    judge.plot({
      title: "Amplitude",
      x: { label: "t" },
      y: { label: "a / a₀" },
      curves: [
        {
          label: "Pinchoff",
          role: "ours",
          x: column(observed, "time"),
          y: column(observed, "amplitude"),
        },
        {
          label: "Linear theory",
          role: "reference",
          x: TIMES,
          y: EXACT,
          error: EXACT.map((a) => 0.02 * a),
        },
      ],
    });
  },
} satisfies Validation;
