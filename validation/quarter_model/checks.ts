import type { FinishedRun, RunSettings, Validation } from "../../mod.ts";
import { finalDrops } from "../drops.ts";
import { column, peak } from "../rows.ts";
import { checkCorrection } from "../volume.ts";

const source = "The whole model";
const WHOLE_BOX = ["domain.min=[0, 0, 0]", 'boundary.x="wall"', 'boundary.z="wall"'];

/** `work` is about the CPU time of the whole bubble. */
function runsOn(across: number, diameter: number, work: number): Record<string, RunSettings> {
  const [bubble, drops] = [across, diameter].map((cells) => `domain.cell=1/${cells}`);
  return {
    quarter: { set: [bubble], seconds: work / 4 },
    bubble: { set: [bubble, ...WHOLE_BOX], seconds: work },
    eighth: { file: "eighth.toml", set: [drops], seconds: 3 + work / 2 },
    collision: { file: "collision.toml", set: [drops], seconds: 8 + 2 * work },
  };
}

/** The first coalescence, and the first breakup that leaves two drops. */
function eventTimes({ events, bodies, series }: FinishedRun): number[] {
  const isDrop = (id: number): boolean =>
    bodies.some((row) => row.id === id && row.volume > 0.1 * series[0].volume);
  return [
    events.find(({ kind }) => kind === "coalescence"),
    events.find(({ kind, children }) => kind === "breakup" && children.some(isDrop)),
  ].map((event) => event?.time ?? NaN);
}

/** In per cent, what has gone into the two large drops. The rest is the satellite. */
function shareOfLargeDrops(run: FinishedRun): number {
  const shares = finalDrops(run).map(({ volume }) => 100 * volume / run.series[0].volume);
  return shares.filter((share) => share > 25).reduce((sum, share) => sum + share, 0);
}

export default {
  runs: { quick: runsOn(24, 12, 2), paper: runsOn(48, 20, 30) },
  check(judge, runs, tier) {
    const { quarter, bubble, eighth, collision } = runs, slack = tier === "quick" ? 3 : 1;
    const fastest = peak(bubble.series, (row) => row.velocity_y).value;
    const gaps = bubble.series.map((row, n) =>
      Math.abs(quarter.series[n].velocity_y - row.velocity_y)
    );
    judge.check("Largest difference in rise speed, over its peak", Math.max(...gaps) / fastest, {
      atMost: 0.002 * slack,
      source,
    });
    const [part, whole] = [eighth, collision].map(eventTimes);
    ["coalescence", "separation"].forEach((name, n) =>
      judge.check(`Time of ${name}`, part[n], { reference: whole[n], within: 0.01 * slack, source })
    );
    judge.check("Volume in the two large drops, per cent", shareOfLargeDrops(eighth), {
      reference: shareOfLargeDrops(collision),
      plusMinus: 1 * slack,
      source,
    });
    for (
      const [name, own, all] of [["quarter", quarter, bubble], [
        "eighth",
        eighth,
        collision,
      ]] as const
    ) {
      const saving = Number(all.summary.cell_steps) / Number(own.summary.cell_steps);
      judge.check(`Cell-steps of the whole, over the ${name}'s`, saving, { atLeast: 3, source });
    }
    checkCorrection(judge, runs);

    const compare = (
      title: string,
      name: string,
      copies: number,
      own: FinishedRun,
      all: FinishedRun,
    ): void =>
      judge.plot({
        title,
        x: { label: "t" },
        y: { label: title.toLowerCase() },
        curves: [
          {
            label: "Part",
            role: "ours",
            x: column(own.series, "time"),
            y: own.series.map((row) => copies * row[name]),
          },
          {
            label: "Whole",
            role: "reference",
            x: column(all.series, "time"),
            y: column(all.series, name),
          },
        ],
      });
    compare("Rise speed", "velocity_y", 1, quarter, bubble);
    compare("Area of the drops", "area", 8, eighth, collision);
    judge.outline(eighth);
    judge.outline(collision);
  },
} satisfies Validation;
