import type { RunSettings, Simulation, Surface, Validation } from "../../mod.ts";
import { vertexAreaVectors } from "../../lib/mesh/measures.ts";
import { norm, vectorAt } from "../../lib/std/vectors.ts";
import { column, convergenceOrder } from "../rows.ts";
import { boundIn, checkSurfactantKept } from "../surfactant.ts";
import { checkCorrection } from "../volume.ts";

type Measure = (coverage: number, place: number[]) => number;

const CELLS = [8, 16, 32];
const FIRST_COVERAGE = 0.2;
/** Spherical harmonics, by their degree. */
const MODES: Record<number, (place: number[]) => number> = {
  1: ([x]) => x,
  2: ([, y, z]) => y * z,
  3: ([x, y, z]) => x * y * z,
};

function meanOver(surface: Surface, coverage: Float64Array, measure: Measure): number {
  const areas = vertexAreaVectors(surface);
  let [total, area] = [0, 0];
  coverage.forEach((here, vertex) => {
    const weight = norm(vectorAt(areas, vertex));
    total += weight * measure(here, vectorAt(surface.positions, vertex));
    area += weight;
  });
  return total / area;
}

function observeModes(simulation: Simulation): Record<string, number> {
  const [{ coverage }] = simulation.surfaceFields();
  return Object.fromEntries(
    Object.entries(MODES).map((
      [n, mode],
    ) => [
      `mode_${n}`,
      meanOver(simulation.bodies[0], coverage!, (here, place) => here * mode(place)),
    ]),
  );
}

function observeChange(simulation: Simulation): Record<string, number> {
  const [{ coverage }] = simulation.surfaceFields();
  const change = (here: number): number => Math.abs(here / FIRST_COVERAGE - 1);
  return {
    mean_change: meanOver(simulation.bodies[0], coverage!, change),
    largest_change: coverage!.reduce((most, here) => Math.max(most, change(here)), 0),
  };
}

function runsWith(vortexCells: number, seconds: number): Record<string, RunSettings> {
  const spheres = CELLS.map((cells) => [
    `sphere_${cells}`,
    { file: "sphere.toml", set: [`parameters.cells=${cells}`], observe: observeModes, seconds: 1 },
  ]);
  const vortex = { set: [`domain.cell=1/${vortexCells}`], observe: observeChange, seconds };
  return { ...Object.fromEntries(spheres), vortex };
}

export default {
  runs: { quick: runsWith(32, 5), paper: runsWith(64, 30) },
  check(judge, runs, tier) {
    for (const n of Object.keys(MODES).map(Number)) {
      const rates = CELLS.map((cells) => {
        const { observed } = runs[`sphere_${cells}`], last = observed.at(-1)!;
        return Math.log(observed[0][`mode_${n}`] / last[`mode_${n}`]) / last.time;
      });
      const exact = n * (n + 1), errors = rates.map((rate) => rate / exact - 1);
      judge.check(
        `Order of the decay of mode ${n}`,
        convergenceOrder(CELLS.map((c) => 1 / c), errors),
        {
          atLeast: 1.9,
          source: "Second order, with the step in proportion to the cell",
        },
      );
      judge.report(`Its rate with ${CELLS.at(-1)} cells a diameter (mode ${n})`, rates.at(-1)!, {
        reference: exact,
        source: "n (n + 1) Ds / R²",
      });
    }
    const { observed } = runs.vortex, last = observed.at(-1)!;
    const exact = { reference: 0, source: "Exact" };
    judge.check("Mean change of the coverage after the vortex", last.mean_change, {
      ...exact,
      below: boundIn(tier, 0.02),
    });
    judge.report("Its largest change at a vertex", last.largest_change, exact);
    judge.plot({
      title: "Coverage in the vortex",
      x: { label: "t" },
      y: { label: "Mean of |Γ / Γ₀ - 1|" },
      curves: [
        {
          label: "Pinchoff",
          role: "ours",
          x: column(observed, "time"),
          y: column(observed, "mean_change"),
        },
      ],
    });
    checkSurfactantKept(judge, runs);
    checkCorrection(judge, { vortex: runs.vortex });
    judge.outline(runs.vortex);
  },
} satisfies Validation;
