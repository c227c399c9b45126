import type { Row, Simulation, Validation } from "../../mod.ts";
import { column, peak, valueAt } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const WEBER = 1.39, BOND = 0.0189;
const source = "Gabbard et al., simulation";
const EXPERIMENT = "Gabbard et al., experiment";
/** In R, the gap that counts as contact. It is the same in cells in both tiers. */
const TOUCHING = { paper: 0.02, quick: 0.04 };

function observe({ bodies }: Simulation): Row {
  const heights = bodies[0].positions.filter((_, at) => at % 3 === 1);
  return { gap: heights.reduce((least, height) => Math.min(least, height)) };
}

/** When the gap passes a width between row `index` and the one before. */
function passage(rows: Row[], index: number, width: number): number {
  if (index < 1 || index === rows.length) return NaN;
  const [early, late] = [rows[index - 1], rows[index]];
  return early.time + (late.time - early.time) * (width - early.gap) / (late.gap - early.gap);
}

const radiusOf = (drop: Row): number => (drop.extent_x + drop.extent_z) / 4;

export default {
  runs: {
    quick: { main: { observe, seconds: 6 } },
    paper: { main: { observe, set: ["domain.cell=2/32"], seconds: 60 } },
  },
  check(judge, runs, tier) {
    const { bodies, observed, events } = runs.main,
      slack = tier === "quick" ? 3 : 1,
      width = TOUCHING[tier];
    const isTouching = ({ gap }: Row): boolean => gap < width;
    const touch = passage(observed, observed.findIndex(isTouching), width);
    const liftOff = passage(observed, observed.findLastIndex(isTouching) + 1, width);
    const widest = peak(bodies, radiusOf);
    const [speed, height] = ["velocity_y", "centroid_y"].map((name) =>
      valueAt(bodies, name, liftOff)
    );
    const restitution = Math.sqrt(
      (speed * speed + 2 * BOND * (height - 1 - TOUCHING.paper)) / WEBER,
    );

    judge.check("Widest radius, in R", widest.value, {
      reference: 1.291,
      within: 0.02 * slack,
      source,
    });
    judge.check("Time in contact", liftOff - touch, {
      reference: 2.242,
      within: 0.08 * slack,
      source,
    });
    judge.check("Restitution", restitution, { reference: 0.72, plusMinus: 0.04 * slack, source });
    judge.check("Changes of topology", events.length, { equals: 0, source });
    checkCorrection(judge, runs);
    judge.table({
      title: "Beside the experiment",
      columns: ["", "Widest radius", "Time in contact", "Restitution"],
      rows: [["Pinchoff", widest.value, liftOff - touch, restitution], [
        EXPERIMENT,
        1.32,
        2.45,
        0.715,
      ]],
    });

    const x = column(bodies, "time").map((time) => time - touch);
    judge.plot({
      title: "Size and place of the drop",
      x: { label: "time after contact, in √(ρR³/σ)" },
      y: { label: "length / R" },
      curves: [
        { label: "Radius", role: "ours", x, y: bodies.map(radiusOf) },
        { label: "Height of the centroid", role: "ours", x, y: column(bodies, "centroid_y") },
        { label: "Gap", role: "ours", x, y: column(observed, "gap") },
        {
          label: `Widest radius: ${source}`,
          role: "reference",
          x: [x[0], x.at(-1)!],
          y: [1.291, 1.291],
        },
      ],
    });
    judge.outline(runs.main, [
      { time: touch, label: "contact" },
      { time: widest.time, label: "widest" },
      { time: (widest.time + liftOff) / 2 },
      { time: liftOff, label: "lift-off" },
    ], { time: touch, label: "contact" });
  },
} satisfies Validation;
