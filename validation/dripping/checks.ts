import type { Validation } from "../../mod.ts";
import { finalDrops, stopAfterBreakup } from "../drops.ts";
import { column } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const FLOW = 0.02, stop = stopAfterBreakup(0);

export default {
  runs: {
    quick: { main: { stop, seconds: 10 } },
    paper: { main: { stop, set: ["domain.cell=1/10"], seconds: 80 } },
  },
  check(judge, runs) {
    const { series, events } = runs.main, [first, last] = [series[0], series.at(-1)!];
    const [drop] = finalDrops(runs.main).sort((a, b) => a.centroid_y - b.centroid_y);
    const breakup = events.find(({ kind }) => kind === "breakup")?.time ?? NaN;
    judge.check(
      "Volume of the drop, in cubic capillary lengths",
      breakup > 0 ? 4 * drop.volume : NaN,
      {
        reference: 3.874,
        within: 0.06,
        source: "A fit to the measurements of Harkins and Brown (1919)",
      },
    );
    judge.check("Volume gained", 4 * (last.volume + last.lost_volume - first.volume), {
      reference: FLOW * last.time,
      within: 1e-3,
      source: "What the nozzle lets in",
    });
    checkCorrection(judge, runs);
    judge.plot({
      title: "The drop sags, and falls",
      x: { label: "volume, in cubic capillary lengths" },
      y: { label: "height of the centroid" },
      curves: [{
        label: "Pinchoff",
        role: "ours",
        x: series.map(({ volume }) => 4 * volume),
        y: column(series, "centroid_y"),
      }],
    });
    judge.outline(
      runs.main,
      [20, 4, 2, 1, 0].map((before) => ({ time: Math.ceil(breakup) - before })),
    );
  },
} satisfies Validation;
