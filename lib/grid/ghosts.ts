/** Boundary conditions: the ghost values round a rank's slab, from the domain's sides or peers. */
import * as kernels from "../kernels/generated/calls.ts";
import * as layouts from "../kernels/generated/layouts.ts";
import type { Message } from "../parallel/communicator.ts";
import {
  type Axis,
  cellCount,
  extent,
  imageOf,
  isPeriodic,
  modulo,
  reflectionAt,
  type Side,
} from "./axis.ts";
import { type Field, GHOSTS, type Grid } from "./grid.ts";
import { type Need, PlaneExchange } from "./plane_exchange.ts";
import { layerShape, type Profile } from "./profile.ts";

/** value[target] = sign · value[source] + offset. */
interface Ghost {
  target: number;
  source: number;
  sign: number;
  offset: number;
  /** Times an inflow's velocity at that place, which is the offset there. */
  share?: number;
}

/** A ghost beyond a side that is not periodic; `normal` says that the values sit on its faces. */
type Rule = (axis: Axis, target: number, component: number, normal: boolean) => Ghost | undefined;

function sideAt({ sides }: Axis, target: number): Side {
  return sides[target <= 0 ? 0 : 1];
}

function copyOf(target: number, source: number): Ghost {
  return { target, source, sign: 1, offset: 0 };
}

function nearestTo(axis: Axis, target: number): Ghost {
  return copyOf(target, target < 0 ? 0 : cellCount(axis) - 1);
}

function normalGhost(axis: Axis, target: number): Ghost | undefined {
  const cells = cellCount(axis), face = target <= 0 ? 0 : cells;
  if (sideAt(axis, target).type === "open") {
    return target === face ? undefined : copyOf(target, face);
  }
  const source = Math.max(0, Math.min(cells, 2 * face - target));
  const sign = target === face ? 0 : -1;
  return { target, source, sign, offset: 0, share: 1 - sign };
}

function mirrored(axis: Axis, target: number): Ghost {
  return copyOf(target, imageOf(target, cellCount(axis), false));
}

function tangentialGhost(axis: Axis, target: number, component: number): Ghost {
  const { type, velocity } = sideAt(axis, target), sign = reflectionAt(axis, target);
  const offset = type === "wall" ? (1 - sign) * velocity[component] : 0;
  return { ...mirrored(axis, target), sign, offset, share: 1 - sign };
}

export const RULES = {
  /** Only periodic sides and peers. */
  none: () => undefined,
  /** The nearest cell's value. Only this rule sets ghosts beyond a seam. */
  nearest: nearestTo,
  nearestInDomain: (axis, target) => nearestTo(axis, target),
  /** Zero beyond an open side. No gradient is taken across the others. */
  pressure: (axis, target) =>
    sideAt(axis, target).type === "open" ? { ...nearestTo(axis, target), sign: 0 } : undefined,
  velocity: (axis, target, component, normal) =>
    normal ? normalGhost(axis, target) : tangentialGhost(axis, target, component),
  /** As if every wall let the fluid slip. Only then have the ghost cells no divergence. */
  carrier: (axis, target, _, normal) => (normal ? normalGhost : mirrored)(axis, target),
} satisfies Record<string, Rule>;

function ghostsOf(axis: Axis, rule: Rule, depth: number, component: number, on: boolean): Ghost[] {
  const cells = cellCount(axis), targets: number[] = [];
  const isVelocity = rule === RULES.velocity || rule === RULES.carrier;
  if (on && isVelocity && !isPeriodic(axis)) targets.push(0);
  for (let target = cells; target < extent(axis) + depth; target++) targets.push(target);
  for (let target = -1; target >= -depth; target--) targets.push(target);
  return targets.flatMap((target) =>
    isPeriodic(axis)
      ? copyOf(target, modulo(target, cells))
      : sideAt(axis, target).type === "seam" && rule !== RULES.nearest
      ? []
      : rule(axis, target, component, on) ?? []
  );
}

/** The planes from `plane` on that go to a peer, or come from it. */
interface Halo {
  peer: number;
  plane: number;
}

/** Each rank gets its ghosts from their owners. On a coarse grid, many ranks own no plane. */
function halosOf({ axes, cuts, ranks }: Grid, depth: number): Record<"sent" | "received", Halo[]> {
  const sent: Halo[] = [], received: Halo[] = [];
  for (let rank = 0; rank < ranks.size; rank++) {
    for (const ghost of [cuts[rank] - depth, cuts[rank + 1]]) {
      const plane = isPeriodic(axes[2]) ? modulo(ghost, extent(axes[2])) : ghost;
      if (plane < 0 || plane >= extent(axes[2])) continue;
      const owner = cuts.findLastIndex((cut) => cut <= plane);
      if (owner === ranks.rank) sent.push({ peer: rank, plane });
      if (rank === ranks.rank) received.push({ peer: owner, plane: ghost });
    }
  }
  return { sent, received };
}

/** The kernels' lists of one component's ghosts along x, y and z. */
interface Lists {
  address: number;
  counts: number[];
}

function listsOf(box: Grid, rule: Rule, depth: number, profile?: Profile): Lists[] {
  const { start, end } = box.planes;
  const isMine = ({ target }: Ghost): boolean =>
    box.ranks.size === 1 || box.placement !== undefined ||
    (!isPeriodic(box.axes[2]) && (target <= 0 ? start === 0 : end === box.extents[2]));
  return [0, 1, 2].map((component) => {
    const [x, y, z] = box.axes.map((axis, index) =>
      ghostsOf(axis, rule, depth, component, index === component).map((ghost) => {
        const { share = 0, target } = ghost, rowBytes = 8 * layerShape(box, index)[0];
        const layer = share && (profile?.addressOf(box, index, +(target > 0), component) ?? 0);
        return { ...ghost, offset: layer ? share : ghost.offset, layer, rowBytes };
      })
    );
    const ghosts = [x, y, z.filter(isMine)];
    const address = box.team.heap.store(layouts.Ghost.pack(ghosts.flat()));
    return { address, counts: ghosts.map((list) => list.length) };
  });
}

/** In a nest, each rank sets its ghost planes itself. It needs their images, and its neighbours. */
function needsOf(box: Grid, depth: number): Need[] {
  const { cuts, axes: [, , axis], extents: [, , planes] } = box;
  return cuts.slice(1).flatMap((end, rank) => {
    const start = cuts[rank];
    if (start === end) return [];
    const needs = [{ rank, box, start: start - depth, end: end + depth }];
    if (!isPeriodic(axis)) return needs;
    if (start < depth) needs.push({ rank, box, start: Math.max(0, planes - depth), end: planes });
    if (end > planes - depth) needs.push({ rank, box, start: 0, end: Math.min(planes, depth) });
    return needs;
  });
}

/** One rule on one grid, for `depth` layers of ghosts. */
export class Boundary {
  private readonly parts: { box: Grid; lists: Lists[] }[];
  /** Between the ranks of a single grid, or of a nest. */
  private readonly halos?: ReturnType<typeof halosOf>;
  private readonly planes?: PlaneExchange;
  /** Each field's sends and receives, which are the same every time. */
  private readonly messages = new WeakMap<Field, [Message[], Message[]]>();

  /** Without a `profile`, an inflow is a wall at rest. */
  constructor(
    private readonly grid: Grid,
    rule: Rule,
    private readonly depth: number = GHOSTS,
    profile?: Profile,
  ) {
    this.parts = grid.boxes.filter(({ planes }) => !grid.placement || planes.start < planes.end)
      .map((box) => ({ box, lists: listsOf(box, rule, depth, profile) }))
      .filter(({ lists }) => lists.some(({ counts }) => counts.some(Boolean)));
    if (grid.ranks.size === 1) return;
    if (!grid.placement) this.halos = halosOf(grid, depth);
    else this.planes = new PlaneExchange(grid, grid.boxes.flatMap((box) => needsOf(box, depth)));
  }

  /** Fills a field's ghosts. `wallScale` multiplies the velocity of moving walls and inflows. */
  fill(field: Field, wallScale = 1): void {
    this.each(field, wallScale, (box, args, [countX, countY]) => {
      if (countX + countY > 0) kernels.fillSides(box, { ...args, countX, countY });
    });
    this.planes?.run(field);
    this.each(field, wallScale, (box, args, [countX, countY, countZ]) => {
      const start = countX + countY;
      kernels.fillEnds(box.over({ start, end: start + countZ, cost: 0 }), args);
    });
    if (this.halos) this.exchange(field, this.halos);
  }

  private each(
    field: Field,
    scale: number,
    work: (box: Grid, args: Parameters<typeof kernels.fillEnds>[1], counts: number[]) => void,
  ): void {
    for (const { box, lists } of this.parts) {
      for (let component = 0; component < field.components; component++) {
        const { address: list, counts } = lists[component];
        work(
          box,
          { field: box.component(field, component), bytes: field.bytes, list, scale },
          counts,
        );
      }
    }
  }

  private exchange(field: Field, { sent, received }: ReturnType<typeof halosOf>): void {
    const { grid, messages } = this;
    if (!messages.has(field)) {
      messages.set(field, [this.messagesOf(field, sent), this.messagesOf(field, received)]);
    }
    grid.ranks.exchange(...messages.get(field)!);
  }

  private messagesOf(field: Field, halos: Halo[]): Message[] {
    const { grid, depth } = this;
    return halos.flatMap(({ peer, plane }) =>
      Array.from({ length: field.components }, (_, component) => (
        { peer, bytes: grid.planeBytes(grid.component(field, component), plane, depth) }
      ))
    );
  }
}
