import type { Simulation, Validation } from "../../mod.ts";
import { column } from "../rows.ts";
import { checkCorrection } from "../volume.ts";
import { fitOscillation, modeAmplitude } from "./oscillation.ts";

const FREQUENCY = 2.621;
const DAMPING = 0.2618;
const source = "The normal mode of the linear problem for two viscous fluids";
/** Half a period, in which the boundary layers of the start from rest grow. */
const START_UP = 1.2;

const observe = ({ bodies }: Simulation) => ({ amplitude: modeAmplitude(bodies[0]) });

export default {
  runs: { quick: { main: { observe, seconds: 45 } } },
  check(judge, { main }) {
    const [x, y] = [column(main.observed, "time"), column(main.observed, "amplitude")];
    const first = x.findIndex((time) => time >= START_UP);
    const fit = fitOscillation(x.slice(first), y.slice(first));
    judge.check("Frequency", fit.frequency, { reference: FREQUENCY, within: 0.02, source });
    judge.check("Damping rate", fit.damping, { reference: DAMPING, within: 0.08, source });

    const fromRest = (t: number) =>
      y[0] * Math.exp(-DAMPING * t) *
      (Math.cos(FREQUENCY * t) + DAMPING / FREQUENCY * Math.sin(FREQUENCY * t));
    judge.plot({
      title: "Amplitude of mode 2",
      x: { label: "t √(σ/ρR³)" },
      y: { label: "amplitude / R" },
      curves: [
        { label: "Pinchoff", role: "ours", x, y },
        { label: "The normal mode, from rest", role: "reference", x, y: x.map(fromRest) },
      ],
    });
    checkCorrection(judge, { main });
    judge.outline(main, [0, 1.2, 2.4].map((time) => ({ time })));
  },
} satisfies Validation;
