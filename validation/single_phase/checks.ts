import type {
  FinishedRun,
  Judge,
  Row,
  RunSettings,
  Simulation,
  Validation,
  Vec3,
} from "../../mod.ts";
import { cellsOf } from "../cells.ts";
import { convergenceOrder } from "../rows.ts";
import { beltrami, channel, type Solution } from "./exact.ts";

const REFINEMENTS = [1, 2, 4];
const PROBES = 7;
const SECOND_ORDER = { atLeast: 1.9 };

/**
 * The root mean square of the velocity's error, over that of the velocity. A cell's velocity is the
 * mean of two faces'. So is the exact one here, or the error of that mean would hide the solver's.
 */
function errorAgainst(solution: Solution): RunSettings["observe"] {
  return (simulation, { fluid }) => {
    let [error, norm] = [0, 0];
    for (const { center, widths, velocity } of cellsOf(simulation)) {
      const volume = widths[0] * widths[1] * widths[2];
      velocity.forEach((ours, axis) => {
        const onFace = (side: number): number => {
          const face = center.with(axis, center[axis] + side * widths[axis] / 2) as Vec3;
          return solution(face, simulation.time, fluid.continuous.viscosity)[axis];
        };
        const exact = (onFace(-1) + onFace(1)) / 2;
        error += volume * (ours - exact) * (ours - exact);
        norm += volume * exact * exact;
      });
    }
    return { error: Math.sqrt(error / norm) };
  };
}

/** The velocity along x and y in a few cells spread over the grid. */
function probe(simulation: Simulation): Row {
  const { velocity } = simulation.fields();
  const row: Row = {};
  for (let index = 1; index <= PROBES; index++) {
    const cell = Math.floor(velocity.length / 3 * (index * Math.SQRT2 % 1));
    [row[`u_${index}`], row[`v_${index}`]] = velocity.subarray(3 * cell);
  }
  return row;
}

const FAMILIES: Record<string, (times: number) => RunSettings> = {
  beltrami_space: (times) => ({
    file: "beltrami.toml",
    set: [`domain.cell=2*pi/${16 * times}`, `time.max_step=${0.02 / times}`],
    observe: errorAgainst(beltrami),
  }),
  beltrami_time: (times) => ({
    file: "beltrami.toml",
    set: [`time.max_step=${0.02 / times}`],
    observe: probe,
  }),
  // Growth less 1 shrinks with the cell: 7, 14 and 28 cells sample one smooth stretching.
  channel_space: (times) => ({
    file: "channel.toml",
    set: [
      `domain.cell=1/${16 * times}`,
      `domain.growth=${1 + 0.144 / times}`,
      `time.max_step=${0.04 / times}`,
    ],
    observe: errorAgainst(channel),
  }),
  // These steps are past the explicit limit of viscosity.
  channel_time: (times) => ({
    file: "channel.toml",
    set: ["domain.cell=1/32", "domain.growth=1.072", `time.max_step=${0.04 / times}`],
    observe: probe,
  }),
};

/** The last observations of a family's runs, coarsest first. */
function finalRows(runs: Record<string, FinishedRun>, family: string): Row[] {
  return REFINEMENTS.map((times) => runs[`${family}_${times}`].observed.at(-1)!);
}

function distance(a: Row, b: Row): number {
  return Math.hypot(...Object.keys(a).map((name) => a[name] - b[name]));
}

/** Judges the order between the last two of `errors`, and plots them all. */
function checkOrder(judge: Judge, name: string, errors: number[], source: string): void {
  const x = errors.map((_, index) => 1 / REFINEMENTS[index]);
  judge.check(name, convergenceOrder(x.slice(-2), errors.slice(-2)), { ...SECOND_ORDER, source });
  judge.plot({
    title: name,
    x: { label: "size, over the coarsest", log: true },
    y: { label: "error", log: true },
    curves: [
      { label: "Pinchoff", role: "ours", x, y: errors, style: "both" },
      { label: "Second order", role: "reference", x, y: x.map((size) => errors[0] * size * size) },
    ],
  });
}

const quick = Object.fromEntries(
  Object.entries(FAMILIES).flatMap(([family, settings]) =>
    REFINEMENTS.map((times) => [`${family}_${times}`, { ...settings(times), seconds: times }])
  ),
);

export default {
  runs: { quick },
  check(judge, runs) {
    for (const flow of ["beltrami", "channel"]) {
      const errors = finalRows(runs, `${flow}_space`).map((row) => row.error);
      checkOrder(judge, `Order in space, ${flow}`, errors, "The exact solution");
      const [coarse, middle, fine] = finalRows(runs, `${flow}_time`);
      const changes = [distance(coarse, middle), distance(middle, fine)];
      checkOrder(judge, `Order in time, ${flow}`, changes, "Self-convergence on one grid");
    }
  },
} satisfies Validation;
