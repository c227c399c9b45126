import type { RunSettings, Validation } from "../../mod.ts";
import { checkCorrection } from "../volume.ts";
import { latticeSpeed, settlingSpeed } from "./lattice.ts";

const RATIOS = ["0.01", "1", "100", "1e4", "1e6"];
const CELLS = [16, 8];
const SOURCE = "Hadamard and Rybczynski, with Hasimoto's (1959) sum for a cubic lattice";

const nameOf = (ratio: string, cells: number): string =>
  `ratio_${ratio.replace(".", "_")}_cells_${cells}`;

const runs = Object.fromEntries(
  CELLS.flatMap((cells) =>
    RATIOS.map((ratio): [string, RunSettings] => [nameOf(ratio, cells), {
      set: [`fluid.disperse.viscosity=${ratio}`, `domain.cell=1/${cells}`],
      seconds: cells / 4,
    }])
  ),
);

export default {
  runs: { quick: runs },
  check(judge, finished) {
    const error = (ratio: string, cells: number): number =>
      100 * (settlingSpeed(finished[nameOf(ratio, cells)]) / latticeSpeed(+ratio) - 1);
    for (const ratio of RATIOS) {
      judge.check(
        `Speed at a viscosity ratio of ${ratio}`,
        settlingSpeed(finished[nameOf(ratio, 16)]),
        {
          reference: latticeSpeed(+ratio),
          within: 0.04,
          source: SOURCE,
        },
      );
      judge.check(
        `Error with 16 cells over that with 8, at ${ratio}`,
        Math.abs(error(ratio, 16) / error(ratio, 8)),
        {
          below: 1,
          source: "The error falls with the cell",
        },
      );
    }
    const x = RATIOS.map((ratio) => Math.log10(+ratio));
    judge.plot({
      title: "Error of the speed",
      x: { label: "log₁₀ of the viscosity ratio" },
      y: { label: "Per cent" },
      curves: CELLS.map((cells) => (
        {
          label: `${cells} cells a diameter`,
          role: "ours",
          x,
          y: RATIOS.map((ratio) => error(ratio, cells)),
        }
      )),
    });
    checkCorrection(judge, finished);
  },
} satisfies Validation;
