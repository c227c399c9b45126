import type { RunSettings, Validation } from "../../mod.ts";
import { latticeSpeed, settlingSpeed } from "../settling_drop/lattice.ts";
import { boundIn, checkSurfactantKept } from "../surfactant.ts";
import { checkCorrection } from "../volume.ts";

const VISCOSITY_RATIO = 0.01;
const MARANGONI = [1, 10, 100];
const SOURCE = "The lattice of settling_drop, with λ + M/3 for λ";

const theory = (M: number): number => latticeSpeed(VISCOSITY_RATIO + M / 3);

function runsWith(cells: number, seconds: number): Record<string, RunSettings> {
  return Object.fromEntries(
    MARANGONI.map((
      M,
    ) => [`m_${M}`, { set: [`parameters.M=${M}`, `domain.cell=1/${cells}`], seconds }]),
  );
}

export default {
  runs: { quick: runsWith(10, 2), paper: runsWith(16, 8) },
  check(judge, runs, tier) {
    const speeds = MARANGONI.map((M) => settlingSpeed(runs[`m_${M}`]));
    MARANGONI.forEach((M, n) =>
      judge.check(`Speed at M = ${M}`, speeds[n], {
        reference: theory(M),
        within: boundIn(tier, 0.04),
        source: SOURCE,
      })
    );
    const logs = Array.from({ length: 41 }, (_, n) => n / 10 - 1.5);
    judge.plot({
      title: "Speed",
      x: { label: "log₁₀ M" },
      y: { label: "U μ / (Δρ g D²)" },
      curves: [
        {
          label: "Pinchoff",
          role: "ours",
          style: "points",
          x: MARANGONI.map(Math.log10),
          y: speeds,
        },
        { label: "Theory", role: "reference", x: logs, y: logs.map((log) => theory(10 ** log)) },
      ],
    });
    checkSurfactantKept(judge, runs);
    checkCorrection(judge, runs);
  },
} satisfies Validation;
