import type { FinishedRun, Row, Validation } from "../../mod.ts";
import { convergenceOrder } from "../rows.ts";

const SOURCE = "The series solution for a square duct";
/** Over the mean speed. */
const CENTRE_SPEED = 2.0963;
/** −dp/dx, over μ U / side². */
const PRESSURE_GRADIENT = 28.454;
const VISCOSITY = 0.1;
/** Past the entrance, and before the outlet is felt. */
const FAR_DOWN = 2.25;
const HALF_SPAN = 0.25;

/** The rows along the axis, at the end of the run or some time before it. */
function axisOf({ probes = [], series }: FinishedRun, earlier = 0): Row[] {
  return (probes as Row[]).filter(({ time }) => time === series.at(-1)!.time - earlier);
}

function at(rows: Row[], x: number): Row {
  return rows.find((row) => Math.abs(row.x - x) < 1e-9)!;
}

export default {
  runs: { quick: { main: { seconds: 3 }, cells_16: { set: ["domain.cell=1/16"], seconds: 1 } } },
  check(judge, { main, cells_16: coarse }) {
    const axis = axisOf(main), speed = at(axis, FAR_DOWN).velocity_x;
    judge.check("Centre speed over the mean, far down", speed, {
      reference: CENTRE_SPEED,
      within: 0.01,
      source: SOURCE,
    });
    judge.check(
      "The same, a quarter of a time unit earlier",
      at(axisOf(main, 0.25), FAR_DOWN).velocity_x,
      {
        reference: speed,
        within: 0.001,
        source: "The flow is steady",
      },
    );
    const drop = at(axis, FAR_DOWN - HALF_SPAN).pressure - at(axis, FAR_DOWN + HALF_SPAN).pressure;
    judge.check("Pressure gradient, far down", drop / (2 * HALF_SPAN) / VISCOSITY, {
      reference: PRESSURE_GRADIENT,
      within: 0.01,
      source: SOURCE,
    });
    const errors = [at(axisOf(coarse), FAR_DOWN).velocity_x, speed]
      .map((value) => Math.abs(value - CENTRE_SPEED));
    judge.check("Order of the centre speed", convergenceOrder([1 / 16, 1 / 32], errors), {
      atLeast: 1.8,
      source: "The scheme is of second order",
    });
    const x = axis.map((row) => row.x);
    judge.plot({
      title: "Speed on the axis",
      x: { label: "x / side" },
      y: { label: "u / U" },
      curves: [
        { label: "Pinchoff", role: "ours", x, y: axis.map((row) => row.velocity_x) },
        {
          label: "Developed flow",
          role: "reference",
          x: [0, x.at(-1)!],
          y: [CENTRE_SPEED, CENTRE_SPEED],
        },
      ],
    });
  },
} satisfies Validation;
