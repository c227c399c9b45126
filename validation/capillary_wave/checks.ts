import type { Bound, FinishedRun, Row, RunSettings, Simulation, Validation } from "../../mod.ts";
import { convergenceOrder } from "../rows.ts";
import { amplitudeOf } from "../waves.ts";

const AMPLITUDE = 0.01;
/** ω₀ t. There are two rows to each unit. */
const PHASES = [1, 2, 3, 5, 7, 10, 15, 20, 25];
const FLUIDS = {
  equal: {
    name: "equal fluids",
    set: [],
    exact: [0.60738, -0.16195, -0.68095, -0.14652, 0.49541, -0.33463, 0.11368, 0.09324, -0.05777],
  },
  water: {
    name: "air and water",
    set: ["parameters.density_ratio=1.2e-3", "parameters.viscosity_ratio=1.8e-5/1.003e-3"],
    exact: [0.56489, -0.28757, -0.78331, 0.09440, 0.50104, -0.43702, -0.17075, 0.14957, 0.12045],
  },
};
/** By the cells in a wavelength. The finest grid is held to the bound of the one before. */
const BOUNDS: Record<number, number> = { 16: 0.0242, 32: 0.0064, 64: 0.0064 };
const GRIDS = Object.keys(BOUNDS).map(Number);
const because = "The viscous layer is thinner than the band over which a front is spread";
const MISSES: Record<string, Bound["deviates"]> = {
  equal_16: { between: [0.0242, 0.04], because },
  water_16: { between: [0.0242, 0.08], because },
  water_32: { between: [0.0064, 0.02], because },
};

function observe(simulation: Simulation): Row {
  return { amplitude: amplitudeOf(simulation, 2 * Math.PI, ([, y]) => y) / AMPLITUDE };
}

function errorOf({ observed }: FinishedRun, exact: number[]): number {
  const errors = PHASES.map((phase, n) => observed[2 * phase].amplitude - exact[n]);
  return Math.hypot(...errors) / Math.sqrt(errors.length);
}

const runs = Object.entries(FLUIDS).flatMap(([key, { set }]) =>
  GRIDS.map((cells): [string, RunSettings] => [
    `${key}_${cells}`,
    { set: [`parameters.cells=${cells}`, ...set], observe, seconds: cells / 16 },
  ])
);

export default {
  runs: { quick: Object.fromEntries(runs) },
  check(judge, runs) {
    for (const [key, { name, exact }] of Object.entries(FLUIDS)) {
      const errors = GRIDS.map((cells) => errorOf(runs[`${key}_${cells}`], exact));
      GRIDS.forEach((cells, n) =>
        judge.check(`RMS error, ${name}, ${cells} cells`, errors[n], {
          below: BOUNDS[cells],
          source: "Basilisk's error for equal fluids, against Prosperetti (1981)",
          deviates: MISSES[`${key}_${cells}`],
        })
      );
      judge.check(`Order, ${name}`, convergenceOrder(GRIDS.map((cells) => 1 / cells), errors), {
        atLeast: 1.8,
        source: "The scheme is of second order",
      });
      judge.plot({
        title: `Amplitude, ${name}`,
        x: { label: "ω₀ t" },
        y: { label: "a / a₀" },
        curves: [
          ...GRIDS.map((cells) => {
            const y = runs[`${key}_${cells}`].observed.map(({ amplitude }) => amplitude);
            return {
              label: `${cells} cells`,
              role: "ours" as const,
              x: y.map((_, row) => row / 2),
              y,
            };
          }),
          {
            label: "Prosperetti",
            role: "reference",
            x: PHASES,
            y: exact,
            error: PHASES.map(() => 0),
          },
        ],
      });
    }
  },
} satisfies Validation;
