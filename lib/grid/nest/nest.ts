/**
 * A root grid with levels of boxes nested on it, each with cells of half the size. A field holds all
 * the boxes one after another, and a kernel that is called on the nest runs on each. As a `Grid`
 * its axes, cells and planes are the root's.
 *
 * Every rank stores every box whole, and works on the planes that lie in its share of z.
 */
import type { Slab } from "../../kernels/binding.ts";
import type { Team } from "../../parallel/team.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { type Axis, cellCount, extent, type Zone } from "../axis.ts";
import { type Axes, Grid, placeBoxes, type Placement } from "../grid.ts";
import { IN_CELLS } from "../staggering.ts";
import type { Piece } from "./box_map.ts";
import { Lattice } from "./lattice.ts";
import { axesOfBoxes, boxAxis, type Layout, withoutFinest } from "../layout.ts";
import { Level } from "./level.ts";
import { faceBelow } from "./stencil.ts";
import { holds, overlaps } from "./windows.ts";

/** For each box, where each rank's planes start: at heights that give all ranks as many cells. */
function balancedCuts(boxes: Axes[], ranks: number): number[][] {
  const planes = boxes.flatMap(([x, y, z]) =>
    z.faces.slice(0, extent(z)).map((height) => ({ height, cells: cellCount(x) * cellCount(y) }))
  ).sort((a, b) => a.height - b.height);
  const total = planes.reduce((sum, { cells }) => sum + cells, 0), heights: number[] = [];
  let below = 0;
  for (const { height, cells } of planes) {
    while (heights.length < ranks && below * ranks >= heights.length * total) heights.push(height);
    below += cells;
  }
  while (heights.length <= ranks) heights.push(Infinity);
  return boxes.map(([, , z]) =>
    heights.map((height) => z.faces.slice(0, extent(z)).filter((face) => face < height).length)
  );
}

/** The root's first. */
function latticesOf({ axes, boxes }: Layout): Lattice[] {
  const lattices = [new Lattice(axes)];
  for (const level of new Set(boxes.map(({ level }) => level))) {
    lattices.push(new Lattice(axes.map((axis) => boxAxis(axis, level)) as Axes, lattices.at(-1)));
  }
  return lattices;
}

export class Nest extends Grid {
  override readonly boxes: readonly Grid[];
  readonly parts: readonly Slab[];
  /** The root's first. */
  readonly levels: readonly Level[];
  private below?: Nest;

  constructor(
    team: Team,
    private readonly plan: Layout,
    cuts: readonly number[][] = balancedCuts(axesOfBoxes(plan), team.ranks.size),
    private readonly lattices: readonly Lattice[] = latticesOf(plan),
  ) {
    const all = axesOfBoxes(plan), placements: Placement[] = placeBoxes(team.heap, all);
    super(team, plan.axes, cuts[0], undefined, placements[0]);
    this.parts = this.boxes = all.map((axes, at) =>
      new Grid(team, axes, cuts[at], undefined, placements[at])
    );
    const domain = {
      level: Infinity,
      zones: plan.axes.map(({ count }): [number, number] => [0, count]),
    };
    const groups = [
      ...Map.groupBy(
        [domain, ...plan.boxes].map((box, at) => ({ ...box, at })),
        ({ level }) => level,
      )
        .values(),
    ];
    this.levels = groups.map((group, depth) => {
      const lattice = lattices[depth];
      const [own, covered] = [group, groups[depth + 1] ?? []]
        .map((boxes) => boxes.map(({ zones }) => lattice.windowOf(zones)));
      return new Level(lattice, group.map(({ at }) => this.boxes[at]), own, covered);
    });
    for (const { box, window, origin } of this.idleCells()) {
      box.markIdle(window.map((zone, at) => [zone[0] - origin[at], zone[1] - origin[at]]));
    }
  }

  override get layout(): Layout {
    return this.plan;
  }

  override get cellTotal(): number {
    return this.boxes.reduce((cells, box) => cells + box.cellTotal, 0);
  }

  override get finest(): readonly Grid[] {
    return this.levels.at(-1)!.boxes;
  }

  /** Each level but the root, with the one that it lies on. */
  get pairs(): [fine: Level, coarse: Level][] {
    return this.levels.slice(1).map((fine, at) => [fine, this.levels[at]]);
  }

  /** The same without the finest level. The boxes that both have lie alike in their fields. */
  get coarser(): Nest {
    const { team, plan, boxes, lattices } = this;
    return this.below ??= new Nest(
      team,
      withoutFinest(plan),
      boxes.map(({ cuts }) => cuts),
      lattices,
    );
  }

  /** The cells that a finer box covers, or that another box of their level owns. */
  idleCells(): Piece[] {
    return this.levels.flatMap((level) => [
      ...level.within(level.held(IN_CELLS), level.covered),
      ...level.copies(IN_CELLS),
    ]);
  }

  override finestAt(zones: Zone[]): readonly Grid[] {
    const { boxes, windows, lattice } = this.levels.at(-1)!;
    return boxes.filter((_, at) => overlaps(zones, windows[at], lattice.periods));
  }

  override finestAround(zones: Zone[]): Grid {
    const { boxes, windows } = this.levels.at(-1)!;
    const box = boxes.find((_, at) => holds(this.axes, windows[at], zones));
    if (!box) throw new TypeError(`No box of finest cells holds ${JSON.stringify(zones)}`);
    return box;
  }

  override get finestAxes(): Axes {
    return this.levels.at(-1)!.lattice.axes;
  }

  override locate(cell: Vec3): [Grid, Vec3] {
    const placeOn = ({ faces, count }: Axis, at: number): number =>
      cell[at] + (cell[at] < faces[0] ? count : 0);
    const box = this.boxes.findLast(({ axes }) =>
      axes.every((axis, at) => placeOn(axis, at) < axis.faces.at(-1)!)
    )!;
    return [box, box.axes.map((axis, at) => faceBelow(axis, placeOn(axis, at))) as Vec3];
  }
}

/** Whether there are seams. */
export function isNested(grid: Grid): grid is Nest {
  return grid.boxes.length > 1;
}

export function makeGrid(team: Team, layout: Layout): Grid {
  return layout.boxes.length > 0 ? new Nest(team, layout) : new Grid(team, layout.axes);
}
