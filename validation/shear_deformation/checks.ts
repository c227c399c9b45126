import type { Validation } from "../../mod.ts";
import { column } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const CAPILLARY = 0.05;
const VISCOSITY_RATIO = 1;
const GAP = 8;
const WALL_FACTOR = 1 +
  5.6996 * (1 + 2.5 * VISCOSITY_RATIO) / (1 + VISCOSITY_RATIO) / (GAP * GAP * GAP);
const STEADY = 35 / 32 * CAPILLARY * WALL_FACTOR;
/** (2λ + 3)(19λ + 16) / (40 (λ + 1)) Ca, at λ = 1. */
const RELAXATION_TIME = 35 / 16 * CAPILLARY;

export default {
  runs: { quick: { main: { seconds: 40 } } },
  check(judge, { main }) {
    const [x, y] = [column(main.bodies, "time"), column(main.bodies, "deformation")];
    judge.check("Steady deformation", y.at(-1)!, {
      reference: STEADY,
      within: 0.04,
      source: "Taylor's 35/32 Ca, times the wall factor of Shapira and Haber",
    });
    const theory = x.map((time) => STEADY * (1 - Math.exp(-time / RELAXATION_TIME)));
    judge.plot({
      title: "Deformation",
      x: { label: "t × shear rate" },
      y: { label: "(L - B) / (L + B)" },
      curves: [
        { label: "Pinchoff", role: "ours", x, y },
        { label: "First order in Ca", role: "reference", x, y: theory },
      ],
    });
    checkCorrection(judge, { main });
    judge.outline(main);
  },
} satisfies Validation;
