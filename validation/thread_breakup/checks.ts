import type { Row, Simulation, Validation } from "../../mod.ts";
import { finalDrops } from "../drops.ts";
import { column, valueAt } from "../rows.ts";
import { checkConserved, checkCorrection } from "../volume.ts";
import { amplitudeOf } from "../waves.ts";

const GROWTH = 0.17308;
/** By then the start from rest has died away, and the wave is still under 3% of the radius. */
const [FROM, UNTIL] = [12, 14];
const SLENDER = "The slender-jet equations";

function observe(simulation: Simulation): Row {
  return { amplitude: amplitudeOf(simulation, 0.6, ([, y, z]) => Math.hypot(y, z)) };
}

const growth = { file: "growth.toml", observe }, finer = ["domain.cell=1/10"];

export default {
  runs: {
    quick: { main: { seconds: 6 }, growth: { ...growth, seconds: 5 } },
    paper: { main: { set: finer, seconds: 45 }, growth: { ...growth, set: finer, seconds: 30 } },
  },
  check(judge, runs) {
    const { main, growth: { observed } } = runs;
    const [early, late] = [FROM, UNTIL].map((time) => valueAt(observed, "amplitude", time));
    judge.check("Growth rate", Math.log(late / early) / (UNTIL - FROM), {
      reference: GROWTH,
      within: 0.03,
      source: "Tomotika's problem, with inertia",
    });
    const breakup = main.events.find(({ kind }) => kind === "breakup")?.time ?? NaN;
    judge.check("Time of breakup", breakup, { reference: 11.4, within: 0.04, source: SLENDER });
    const radii = finalDrops(main).map(({ volume }) => Math.cbrt(3 * volume / Math.PI));
    judge.check("Drops in a wavelength", radii.length, { equals: 2, source: SLENDER });
    judge.check("Radius of the satellite", Math.min(...radii), {
      reference: 0.49,
      plusMinus: 0.05,
      source: SLENDER,
    });
    checkCorrection(judge, runs);
    checkConserved(judge, main);

    const x = column(observed, "time"), logOf = (amplitude: number): number => Math.log(amplitude);
    judge.plot({
      title: "Growth of a small wave",
      x: { label: "t √(σ/ρR³)" },
      y: { label: "ln(a / R)" },
      curves: [
        { label: "Pinchoff", role: "ours", x, y: column(observed, "amplitude").map(logOf) },
        {
          label: "Tomotika's rate",
          role: "reference",
          x,
          y: x.map((time) => logOf(late) + GROWTH * (time - UNTIL)),
        },
      ],
    });
    judge.outline(main, [{ time: 0 }, { time: 9 }, { time: 11 }, { time: 12.5 }]);
  },
} satisfies Validation;
