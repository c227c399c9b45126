/** Small seeded scenes that are about to change topology, for the tests and the fuzzer. */
import { combine } from "../../mesh/components.ts";
import { bounds } from "../../mesh/measures.ts";
import { remesh } from "../../mesh/remesh/remesh.ts";
import { ellipsoid, sphere } from "../../mesh/remesh/shapes.ts";
import type { Space, Surface } from "../../mesh/surface.ts";
import { add, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import type { TopologySettings } from "../change.ts";
import { plainRules } from "../contact/criteria.ts";
import { implicitSurface } from "../implicit.ts";

export interface Scene {
  name: string;
  surfaces: Surface[];
  settings: Omit<TopologySettings, "method">;
}

export const KINDS = ["cluster", "overlap", "neck", "film", "torus", "shells"] as const;
const ORIGIN: Vec3 = [0, 0, 0];

/** Numbers in [0, 1) from a counter and an integer hash. */
export function randomNumbers(seed: number): () => number {
  let counter = Math.imul(seed + 1, 0x2c1b3c6d);
  return () => {
    let bits = counter = counter + 0x9e3779b9 | 0;
    bits = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
    bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
    return ((bits ^ bits >>> 16) >>> 0) / 0x100000000;
  };
}

export function warp({ positions, triangles }: Surface, move: (point: Vec3) => Vec3): Surface {
  const moved = new Float64Array(positions.length);
  for (let n = 0; 3 * n < moved.length; n++) moved.set(move(vectorAt(positions, n)), 3 * n);
  return { positions: moved, triangles };
}

/** 1 at zero, falling to 0 at ±1. */
export function bell(x: number): number {
  return Math.abs(x) < 1 ? (1 - x * x) * (1 - x * x) : 0;
}

/** Draws shapes near the origin, a few edges in size. The edge is 1. */
export class Shapes {
  constructor(readonly random: () => number, readonly threshold: number) {}

  between(low: number, high: number): number {
    return low + (high - low) * this.random();
  }

  pick<T>(choices: T[]): T {
    return choices[Math.floor(this.random() * choices.length)];
  }

  direction(): Vec3 {
    const vector: Vec3 = [this.between(-1, 1), this.between(-1, 1), this.between(-1, 1)];
    return scale(vector, 1 / norm(vector));
  }

  /** Mostly under the threshold. */
  gap(): number {
    return this.threshold * this.between(0.02, 1.2);
  }

  /** Drops, each at a gap from an earlier one. No centre lies in another drop. */
  drops(count: number, gap: () => number): Surface[] {
    const drops = [{ center: ORIGIN, radius: this.between(2.5, 4) }];
    while (drops.length < count) {
      const host = this.pick(drops), radius = this.between(1, 3.5);
      const center = add(host.center, scale(this.direction(), host.radius + radius + gap()));
      const isClear = drops.every((other) =>
        norm(subtract(center, other.center)) > Math.max(radius, other.radius)
      );
      if (isClear) drops.push({ center, radius });
    }
    return drops.map(({ center, radius }) => sphere(center, radius, 1));
  }

  cluster(): Surface[] {
    return this.drops(this.pick([2, 2, 3, 4]), () => this.gap());
  }

  overlap(): Surface[] {
    return this.drops(this.pick([2, 2, 3]), () => this.between(-2, 0));
  }

  /** A thread with one or two waists, round or flattened. */
  neck(): Surface[] {
    const radius = this.between(2, 3), width = this.between(2.5, 4.5);
    const waists = this.pick([[this.between(-2, 2)], [-width, width]]);
    const squeeze = 1 - this.gap() / (2 * radius), flatten = this.pick([1, this.between(0.6, 1)]);
    return [remesh(
      warp(ellipsoid(ORIGIN, [5 + waists.length * width, radius, radius], 1), ([x, y, z]) => {
        const depth = squeeze * Math.max(...waists.map((waist) => bell((x - waist) / width)));
        return [x, y * (1 - depth), z * (1 - flatten * depth)];
      }),
      1,
    )];
  }

  /** A bent disc with dimples, whose sides may pass through each other. */
  film(): Surface[] {
    const radius = this.between(4, 6.5), half = this.between(1, 2), bend = this.between(0, 0.06);
    const dimples = Array.from({ length: this.pick([1, 1, 2, 3]) }, () => ({
      center: scale(this.direction(), this.between(0, 0.7 * radius)),
      width: this.between(2.5, 5),
      depth: 1 - this.gap() * this.pick([1, 1, 1, -0.3]) / (2 * half),
    }));
    return [warp(ellipsoid(ORIGIN, [radius, radius, half], 1), ([x, y, z]) => {
      const depths = dimples.map(({ center, width, depth }) =>
        depth * bell(norm([x - center[0], y - center[1], 0]) / width)
      );
      return [x, y, z * (1 - Math.max(...depths)) + bend * (x * x + y * y)];
    })];
  }

  /** A ring that is thin on one side, or whose hole has almost closed, or that holds a drop. */
  torus(): Surface[] {
    const tube = this.between(1.4, 2), ring = tube + this.between(1.5, 2.5), half = ring + tube + 1;
    const distance = (x: number, y: number, z: number): number =>
      norm([norm([x, y, 0]) - ring, z, 0]) - tube;
    const [torus] = implicitSurface(distance, { min: [-half, -half, -3], max: [half, half, 3] }, 1);
    const gap = this.gap(), kind = this.pick(["thin", "closing", "holding"]);
    if (kind === "holding") return [torus, sphere(ORIGIN, Math.max(ring - tube - gap, 0.7), 1)];
    return [remesh(
      warp(torus, ([x, y, z]) => {
        const out = scale([x, y, 0], 1 / norm([x, y, 0]));
        if (kind === "closing") return subtract([x, y, z], scale(out, ring - tube - gap / 2));
        const squeeze = (1 - gap / (2 * tube)) * bell(norm(subtract(out, [1, 0, 0])));
        return add(scale([x, y, z], 1 - squeeze), scale(out, squeeze * ring));
      }),
      1,
    )];
  }

  /** A drop with a cavity near its surface, and sometimes a drop near the cavity's. */
  shells(): Surface[] {
    const outer = this.between(4, 5), inner = outer - this.between(0.8, 2), core = 1.3;
    const offset = (room: number): Vec3 =>
      scale(this.direction(), Math.max(0, room - this.gap() * this.pick([1, 1, 4, -0.5])));
    const center = offset(outer - inner), { positions, triangles } = sphere(center, inner, 1);
    const shells = [sphere(ORIGIN, outer, 1), { positions, triangles: triangles.toReversed() }];
    return this.pick([shells, [...shells, sphere(add(center, offset(inner - core)), core, 1)]]);
  }

  /** Two reflections make a rotation. */
  rotation(): (point: Vec3) => Vec3 {
    const mirrors = [this.direction(), this.direction()];
    return (point) => mirrors.reduce((p, n) => subtract(p, scale(n, 2 * dot(p, n))), point);
  }
}

/** The box round the surfaces: roomy, with walls that touch them, or with a periodic corner there. */
function boxRound(surfaces: Surface[], setting: string): Space {
  const { min, max } = bounds(combine(surfaces)), room = setting === "walls" ? 0 : 6;
  const low = subtract(min, [room, room, room]), high = add(max, [room, room, room]);
  if (setting !== "corner") return { min: low, max: high, periodic: [false, false, false] };
  return { min: ORIGIN, max: subtract(high, low), periodic: [true, true, true] };
}

/** Moves a surface by whole periods, so that its first vertex is in the box. */
function wrap(surface: Surface, { max, periodic }: Space): Surface {
  const shift = max.map((period, axis) =>
    periodic[axis] ? -period * Math.floor(surface.positions[axis] / period) : 0
  );
  return warp(surface, (point) => add(point, shift as Vec3));
}

export function randomScene(seed: number): Scene {
  const random = randomNumbers(seed), threshold = [0.125, 0.6, 1.25][Math.floor(3 * random())];
  const shapes = new Shapes(random, threshold), kind = KINDS[seed % KINDS.length];
  const rotate = shapes.pick([shapes.rotation(), shapes.rotation(), (point: Vec3) => point]);
  const setting = shapes.pick(["open", "walls", "corner"]), edge = shapes.pick([1, 3e-6]);
  const drawn = shapes[kind]().map((surface) => warp(surface, rotate));
  const { min, max, periodic } = boxRound(drawn, setting);
  return {
    name: `${kind}, ${setting}, threshold ${threshold}`,
    surfaces: drawn.map((surface) =>
      warp(wrap(surface, { min, max, periodic }), (p) => scale(p, edge))
    ),
    settings: {
      edge,
      cell: edge * shapes.pick([0.625, 1.25, 1.25]),
      space: { min: scale(min, edge), max: scale(max, edge), periodic },
      ...plainRules(edge * threshold),
    },
  };
}
