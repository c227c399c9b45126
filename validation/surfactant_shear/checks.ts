import type { RunSettings, Validation } from "../../mod.ts";
import { column } from "../rows.ts";
import { boundIn, checkSurfactantKept } from "../surfactant.ts";
import { checkCorrection } from "../volume.ts";

const CAPILLARY = 0.03;
const RATIO = 0.1;
const MARANGONI = [0, 1, 10];
const SOURCE = "Stone and Leal (1990)";

const theory = (M: number): number =>
  CAPILLARY * 5 / 8 * (16 + 19 * RATIO + 4 * M) / (10 + 10 * RATIO + 2 * M);

/** With M = 0 the surfactant has no elasticity. */
function runsWith(cells: number, seconds: number): Record<string, RunSettings> {
  return Object.fromEntries(MARANGONI.map((M) => [`m_${M}`, {
    set: [M > 0 ? `parameters.M=${M}` : "parameters.beta=0", `domain.cell=2/${cells}`],
    seconds,
  }]));
}

export default {
  runs: { quick: runsWith(12, 4), paper: runsWith(20, 20) },
  check(judge, runs, tier) {
    const deformation = (M: number): number => runs[`m_${M}`].bodies.at(-1)!.deformation;
    for (const M of MARANGONI) {
      judge.check(`Deformation at M = ${M}`, deformation(M), {
        reference: theory(M),
        within: boundIn(tier, 0.03),
        source: SOURCE,
      });
      if (M === 0) continue;
      judge.check(`Its rise from M = 0 to ${M}`, deformation(M) - deformation(0), {
        reference: theory(M) - theory(0),
        within: boundIn(tier, 0.15),
        source: SOURCE,
      });
    }
    judge.plot({
      title: "Deformation",
      x: { label: "t × shear rate" },
      y: { label: "(L - B) / (L + B)" },
      curves: MARANGONI.map((M) => {
        const { bodies } = runs[`m_${M}`];
        const [x, y] = [column(bodies, "time"), column(bodies, "deformation")];
        return { label: `M = ${M}`, role: "ours", x, y };
      }),
    });
    checkSurfactantKept(judge, runs);
    checkCorrection(judge, runs);
    judge.outline(runs.m_10);
  },
} satisfies Validation;
