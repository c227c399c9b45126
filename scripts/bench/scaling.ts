/** The cost of a step for each cell, triangle and body, when there are ten times as many. */
import type { Case } from "../../lib/case/case.ts";
import { caseOf, type MeanStep, meanStep, swarm } from "./runs.ts";
import { type Cell, table } from "./table.ts";

const FRONT_STAGES = ["interpolation", "front advection", "spreading", "remeshing", "topology"];

function secondsOf({ stageSeconds }: MeanStep, counts: (stage: string) => boolean): number {
  return Object.entries(stageSeconds).reduce((sum, [stage, s]) => counts(stage) ? sum + s : sum, 0);
}

async function compare(
  what: "cells" | "triangles" | "bodies",
  setups: Promise<Case>[],
  counts: (stage: string) => boolean,
): Promise<Cell[]> {
  const [few, many] = [
    await meanStep(await setups[0], 8, 8),
    await meanStep(await setups[1], 8, 8),
  ];
  const [before, after] = [few, many].map((step) => 1e9 * secondsOf(step, counts) / step[what]);
  const iterations = [few, many].map((step) => step.pressureIterations.toFixed(1)).join(" to ");
  return [what, `${few[what]} to ${many[what]}`, before, after, after / before, iterations];
}

export async function benchScaling(): Promise<string> {
  const bubble = (across: number, ...more: string[]): Promise<Case> =>
    caseOf("bubble_benchmark", `domain.cell=1/${across}`, ...more);
  const following = ["domain.grid=adaptive", "domain.growth=2"];
  const isFront = (stage: string): boolean => FRONT_STAGES.includes(stage);
  return table(
    "Ten times the work. Triangles are charged the fronts' stages, the others the whole step",
    ["What", "How many", "ns each, few", "ns each, many", "Ratio", "Pressure iterations"],
    [
      await compare("cells", [bubble(48), bubble(104)], () => true),
      await compare("triangles", [bubble(60, ...following), bubble(190, ...following)], isFront),
      await compare("bodies", [swarm([2, 5, 2]), swarm([5, 8, 5])], () => true),
    ],
  );
}
