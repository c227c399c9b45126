import type { FinishedRun, RunSettings, Validation } from "../../mod.ts";
import { checkCorrection } from "../volume.ts";

const ANGLES = [30, 60, 90, 120, 150];
/** Of the drop; the tension is 1. */
const VISCOSITY = 0.3;

/** Of the sphere through the drop's top and its contact line, over that of the sphere of equal volume. */
function capRadius({ bodies }: FinishedRun): number {
  const { extent_y: height, wetted_area: wetted, volume } = bodies.at(-1)!;
  return (4 * wetted / Math.PI + height * height) / (2 * height) / Math.cbrt(3 * volume / Math.PI);
}

function exactRadius(degrees: number): number {
  const cosine = Math.cos(degrees * Math.PI / 180);
  return 1 / Math.cbrt((2 + cosine) * (1 - cosine) ** 2 / 4);
}

function runsOn(cell: string, seconds: number): Record<string, RunSettings> {
  const run = (angle: number, bond = 0): RunSettings => (
    {
      set: [`domain.cell=${cell}`, `parameters.angle=${angle}`, `parameters.bond=${bond}`],
      seconds,
    }
  );
  return {
    ...Object.fromEntries(ANGLES.map((angle) => [`angle_${angle}`, run(angle)])),
    puddle: run(50, 5),
  };
}

export default {
  runs: { quick: runsOn("1/8", 1), paper: runsOn("1/16", 10) },
  check(judge, runs) {
    const radii = ANGLES.map((angle) => capRadius(runs[`angle_${angle}`]));
    ANGLES.forEach((angle, n) =>
      judge.check(`Radius of the cap at ${angle}°`, radii[n], {
        reference: exactRadius(angle),
        within: 0.005,
        source: "A spherical cap of the same volume",
      })
    );
    judge.check("Height of the puddle, in R", runs.puddle.bodies.at(-1)!.extent_y, {
      reference: 0.3939,
      within: 0.02,
      source: "The Young-Laplace equation",
    });
    const speed = Math.max(...Object.values(runs).map(({ series }) => series.at(-1)!.max_speed));
    judge.check("Largest μ u / σ at the end", VISCOSITY * speed, {
      below: 1e-4,
      source: "Each drop comes to rest",
    });
    checkCorrection(judge, runs);
    const all = Array.from({ length: 29 }, (_, n) => 20 + 5 * n);
    judge.plot({
      title: "Radius of the cap",
      x: { label: "contact angle, in degrees" },
      y: { label: "over the equal sphere's" },
      curves: [
        { label: "Pinchoff", role: "ours", x: ANGLES, y: radii },
        { label: "Exact", role: "reference", x: all, y: all.map(exactRadius) },
      ],
    });
    for (const name of ["angle_30", "angle_150", "puddle"]) judge.outline(runs[name]);
  },
} satisfies Validation;
