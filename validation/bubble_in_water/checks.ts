import type { Validation } from "../../mod.ts";
import { column, valueAt } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const SPEED = 0.307;
/** The speed is the centroid's mean over this time. */
const WINDOW = 0.01;

export default {
  runs: {
    quick: { main: { set: ["domain.cell=1.188 mm / 12"], seconds: 20 } },
    paper: { main: { seconds: 200 } },
  },
  check(judge, { main }, tier) {
    const { series } = main, end = series.at(-1)!.time;
    const height = (time: number): number => valueAt(series, "centroid_y", time);
    const speed = (until: number): number => (height(until) - height(until - WINDOW)) / WINDOW;
    judge.check("Terminal speed, m/s", speed(end), {
      reference: SPEED,
      within: tier === "paper" ? 0.04 : 0.12,
      source: "Duineveld (1995), as plotted in CoHabes/multiPhysicsFoamDocumentation",
    });
    judge.check("Speed 10 ms earlier, m/s", speed(end - WINDOW), {
      reference: speed(end),
      within: 0.01,
      source: "A terminal speed is steady",
    });
    judge.plot({
      title: "Speed of rise",
      x: { label: "t, s" },
      y: { label: "m/s" },
      curves: [
        {
          label: "Pinchoff",
          role: "ours",
          x: column(series, "time"),
          y: column(series, "velocity_y"),
        },
        { label: "Duineveld", role: "reference", x: [0, end], y: [SPEED, SPEED] },
      ],
    });
    if (tier === "paper") checkCorrection(judge, { main });
    judge.outline(main);
  },
} satisfies Validation;
