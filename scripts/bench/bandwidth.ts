/** How near the main kernels come to the speed of memory. */
import { fitAxis, type Side } from "../../lib/grid/axis.ts";
import { type Axes, Grid } from "../../lib/grid/grid.ts";
import * as kernels from "../../lib/kernels/generated/calls.ts";
import { startTeam } from "../../lib/kernels/kernels.ts";
import type { Team } from "../../lib/parallel/team.ts";
import { table } from "./table.ts";

/** The bytes a cell of the fields that each kernel reads, and of those that it writes. */
const BYTES_PER_CELL: Partial<Record<keyof typeof kernels, number>> = {
  advect: 36 + 12,
  applyViscous: 40 + 12,
  updateViscousSolution: 60 + 24,
  scaleByDiagonal: 24 + 12,
  smooth: 24 + 4,
  findResidual: 20 + 4,
  applyPoisson: 16 + 4,
  updateSolution: 20 + 12,
  findDivergence: 24 + 12,
  subtractGradient: 44 + 24,
  accelerate: 32 + 8,
};

const STREAM_CELLS_ACROSS = 320;
const STREAM_ROUNDS = 6;

/** Bytes a second of d = z + β d on one thread, on fields far larger than any cache. */
export async function streamBandwidth(): Promise<number> {
  const wall: Side = { type: "wall", velocity: [0, 0, 0] };
  const axis = fitAxis(
    { origin: 0, cell: 1, count: STREAM_CELLS_ACROSS, sides: [wall, wall] },
    [],
    1,
  );
  const grid = new Grid(await startTeam(), [axis, axis, axis] as Axes);
  const [smoothed, direction] = [grid.field(4), grid.field(4)];
  const times = Array.from({ length: STREAM_ROUNDS }, () => {
    const began = performance.now();
    kernels.updateDirection(grid, { smoothed, direction, beta: 0.5 });
    return (performance.now() - began) / 1000;
  });
  return 12 * grid.cellTotal / Math.min(...times);
}

export class KernelClock {
  private readonly totals = new Map<string, { cells: number; seconds: number }>();

  watch(team: Team): void {
    team.onJob = (kernel, { cost }, milliseconds) => {
      const total = this.totals.get(kernel) ?? { cells: 0, seconds: 0 };
      total.cells += cost;
      total.seconds += milliseconds / 1000;
      this.totals.set(kernel, total);
    };
  }

  describe(bandwidth: number): string {
    const rows = Object.entries(BYTES_PER_CELL).map(([kernel, bytes]) => {
      const { cells, seconds } = this.totals.get(kernel)!, rate = bytes * cells / seconds;
      const share = `${Math.round(100 * rate / bandwidth)}%`;
      return [kernel, seconds, 1e9 * seconds / cells, rate / 1e9, share];
    });
    const title = `Kernels on one thread; memory streams ${(bandwidth / 1e9).toFixed(1)} GB/s`;
    return table(title, ["Kernel", "Seconds", "ns a cell", "GB/s", "Share of memory's"], rows);
  }
}
