import type { Validation } from "../../mod.ts";
import { column, valueAt } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

/** From Morton = g μ⁴ / (ρ σ³), with σ = 1 / Eötvös. */
const VISCOSITY = Math.sqrt(Math.sqrt(41.1 / (116 * 116 * 116)));
const REYNOLDS = 6.96;

export default {
  runs: { quick: { main: { seconds: 15 } } },
  check(judge, { main }) {
    const { series } = main;
    const end = series.at(-1)!.time;
    const height = (time: number) => valueAt(series, "centroid_y", time);
    const reynolds = (until: number) => (height(until) - height(until - 1)) / VISCOSITY;
    judge.check("Terminal Reynolds number", reynolds(end), {
      reference: REYNOLDS,
      within: 0.05,
      source: "Bhaga and Weber (1981): Cd = (2.67^0.9 + (16/Re)^0.9)^(1/0.9)",
    });
    judge.check("Reynolds number one time unit earlier", reynolds(end - 1), {
      reference: reynolds(end),
      within: 0.01,
      source: "A terminal speed is steady",
    });
    const y = series.map((row) => row.velocity_y / VISCOSITY);
    judge.plot({
      title: "Reynolds number",
      x: { label: "t √(g/D)" },
      y: { label: "Re" },
      curves: [
        { label: "Pinchoff", role: "ours", x: column(series, "time"), y },
        { label: "Bhaga and Weber", role: "reference", x: [0, end], y: [REYNOLDS, REYNOLDS] },
      ],
    });
    checkCorrection(judge, { main });
    judge.outline(main);
  },
} satisfies Validation;
