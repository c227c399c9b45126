import type { FinishedRun, Row, RunSettings, Simulation, Validation } from "../../mod.ts";
import { cellsOf } from "../cells.ts";
import { column } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const RADIUS = 0.5;
/** μ / σ, which turns a speed into a capillary number. */
const CAPILLARY = 1 / Math.sqrt(12000);
const LAPLACE = { reference: 2 / RADIUS, within: 0.01, source: "Young and Laplace: 2σ/R" };
const AT_REST = { reference: 0, below: 1e-6, source: "Exact" };

/** The mean pressure within R/2 of the box's centre, less that beyond 3R/2. */
function observe(simulation: Simulation): Row {
  const cells = [...cellsOf(simulation)];
  const mean = (from: number, to: number) => {
    const shell = cells.filter(({ center }) => {
      const distance = Math.hypot(...center) / RADIUS;
      return distance >= from && distance < to;
    });
    return shell.reduce((sum, cell) => sum + cell.pressure, 0) / shell.length;
  };
  return { pressure_jump: mean(0, 0.5) - mean(1.5, Infinity) };
}

/** The largest capillary number in the last tenth of the run. */
function settled({ series }: FinishedRun): number {
  const late = series.filter(({ time }) => time >= 0.9 * series.at(-1)!.time);
  return CAPILLARY * Math.max(...column(late, "max_speed"));
}

const HEAVY = "fluid.continuous.density=0.001";
const PUBLISHED = ["fluid.surface_tension_model=published", "time.end=3"];
const quick: Record<string, RunSettings> = {
  balanced_1: { observe, seconds: 25 },
  balanced_1000: { observe, set: [HEAVY], seconds: 40 },
  published_1: { observe, set: PUBLISHED, seconds: 4 },
  published_1000: { observe, set: [HEAVY, ...PUBLISHED], seconds: 6 },
};

export default {
  runs: { quick },
  check(judge, runs) {
    for (const [name, run] of Object.entries(runs)) {
      const [model, ratio] = name.split("_");
      const figure = model === "balanced" ? judge.check : judge.report;
      const label = `${model}, density ratio ${ratio}`;
      figure(`Pressure jump, ${label}`, run.observed.at(-1)!.pressure_jump, LAPLACE);
      figure(`μ max speed / σ, ${label}`, settled(run), AT_REST);
    }
    checkCorrection(judge, runs);
    judge.plot({
      title: "Spurious currents",
      x: { label: "t √(σ/ρD³)" },
      y: { label: "μ max speed / σ", log: true },
      curves: Object.entries(runs).map(([label, { series }]) => ({
        label,
        role: "ours",
        x: column(series.slice(1), "time"),
        y: series.slice(1).map((row) => CAPILLARY * row.max_speed),
      })),
    });
    judge.outline(runs.balanced_1000);
  },
} satisfies Validation;
