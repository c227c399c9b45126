/** Seeded scenes whose fronts end on faces, edges and corners of the box, or wrap round it. The edge is 1. */
import { elementary } from "../../kernels/elementary.ts";
import { confine } from "../../front/walls.ts";
import { combine } from "../../mesh/components.ts";
import { clip } from "../../mesh/ends/clip.ts";
import { axisOf, FACES, inwardOf, placeOf, rebind, volumeOfBox } from "../../mesh/ends/faces.ts";
import { piecesOf, withSides } from "../../mesh/ends/pieces.ts";
import { bounds } from "../../mesh/measures.ts";
import { remesh } from "../../mesh/remesh/remesh.ts";
import { ellipsoid, sphere } from "../../mesh/remesh/shapes.ts";
import type { AxisFlags, Box, Side, Surface } from "../../mesh/surface.ts";
import { add, norm, scale, subtract, type Vec3 } from "../../std/vectors.ts";
import { plainRules } from "../contact/criteria.ts";
import { regionSurfaces } from "../regions.ts";
import { clampToWalls, haveCrossings, isSound } from "../surgery/surroundings.ts";
import { bell, KINDS, randomNumbers, type Scene, Shapes, warp } from "./random_scenes.ts";

const BOX_KINDS = ["cut", "pool", "cut", "thread", "layer", "images", "sessile", "cut"] as const;
const MIRROR: Side = { kind: "mirror" }, PERIODIC: Side = { kind: "periodic" };
const WETTABLE: Side = { kind: "wall", cosines: { advancing: 0.5, receding: 0.5 } };
const CLOSED: Side[] = [MIRROR, MIRROR, WETTABLE, { kind: "wall" }];

interface Drawn {
  surfaces: Surface[];
  box: Box;
}

function boxOfSides(min: Vec3, max: Vec3, sides: Side[]): Box {
  return {
    min,
    max,
    sides,
    periodic: [0, 2, 4].map((face) => sides[face] === PERIODIC) as AxisFlags,
  };
}

/** The part of a closed surface that is in the box. */
function cutBy(surface: Surface, box: Box): Surface[] {
  const mesh = FACES.filter((face) => !box.periodic[axisOf(face)]).reduce(
    (part, face) =>
      clip(part, { axis: axisOf(face), place: placeOf(box, face), inward: inwardOf(face) }),
    surface,
  );
  return piecesOf(mesh, box, []).map(({ surface: piece }) => {
    const even = clampToWalls(remesh(piece, 1), box);
    return isSound(even) ? even : piece;
  });
}

class BoxShapes extends Shapes {
  /** Both faces of an axis. */
  pair(mayWrap = true): Side[] {
    return mayWrap && this.random() < 0.4
      ? [PERIODIC, PERIODIC]
      : [this.pick(CLOSED), this.pick(CLOSED)];
  }

  /** Any of the closed scenes, with faces that pass through its middle or its side, or almost touch it. */
  cut(): Drawn {
    const rotate = this.pick([this.rotation(), (point: Vec3) => point, (point: Vec3) => point]);
    const whole = this[this.pick([...KINDS])]().map((surface) => warp(surface, rotate));
    const { min, max } = bounds(combine(whole));
    const faceAt = (outer: number, sign: number): number =>
      this.pick([outer + 4 * sign, outer + sign * this.gap() / 2, outer * this.between(0.3, 0.95)]);
    const low = min.map((outer) =>
      this.pick([faceAt(outer, -1), this.pick([-0.01, this.between(-1, 0)])])
    );
    const high = max.map((outer, k) =>
      Math.max(low[k] + 1.2, this.pick([outer + 4, faceAt(outer, 1)]))
    );
    const box = boxOfSides(low as Vec3, high as Vec3, [0, 1, 2].flatMap(() => this.pair(false)));
    const surfaces = whole.flatMap((surface) => cutBy(surface, box));
    // Without the crossing that the box has cut off, one piece could lie in the other, as no flow leaves it.
    const losesCrossing = surfaces.length > 1 && haveCrossings(whole) && !haveCrossings(surfaces);
    return losesCrossing ? this.cut() : { surfaces, box };
  }

  /** A box for a front that lies across y. It may be only a cell or so thick. */
  basin(across: Side[]): Box {
    const [x, z] = [this.pair(), this.pair()], thin = z[0] === PERIODIC ? 4.2 : 1.25;
    const max: Vec3 = [
      this.between(9, 13),
      12,
      this.pick([thin, this.between(8, 11), this.between(8, 11)]),
    ];
    return boxOfSides([0, 0, 0], max, [...x, ...across, ...z]);
  }

  /** Anywhere along x and z, and often on a face or an edge of the box. */
  spot({ max }: Box): Vec3 {
    return max.map((length) => this.pick([0, length, this.between(0, length), length / 2])) as Vec3;
  }

  /** 1 at a spot, and 0 at some distance from it along x and z. */
  dimple(box: Box): (point: Vec3) => number {
    const spot = this.spot(box),
      width = this.between(3, 4.4),
      isGroove = box.max[2] < 5 || this.random() < 0.2;
    return (point) => {
      const [x, , z] = subtract(point, spot).map((apart, k) =>
        box.periodic[k] ? apart - box.max[k] * Math.round(apart / box.max[k]) : apart
      );
      return bell(norm([x, 0, isGroove ? 0 : z]) / width);
    };
  }

  moved(surface: Surface, move: (point: Vec3) => Vec3): Surface {
    const result = { ...surface, positions: warp(surface, move).positions };
    rebind(result);
    const mesh = remesh(result, 1);
    if (mesh.ends) confine(mesh, mesh.ends.box);
    return mesh;
  }

  /** A pool with a drop just over it, a bubble just under it, or a trough down to its floor. */
  pool(): Drawn {
    const box = this.basin([this.pick(CLOSED), MIRROR]),
      kind = this.pick(["drop", "bubble", "trough"]);
    const depth = kind === "trough" ? 2.1 : 6.1,
      [flat] = regionSurfaces(([, y]) => y < depth, box, box, 1);
    if (kind === "trough") {
      const dimple = this.dimple(box), fall = depth - this.gap() / 2;
      return {
        surfaces: [this.moved(flat, (p) => p.with(1, depth - fall * dimple(p)) as Vec3)],
        box,
      };
    }
    const radius = this.between(1.5, 2.4), sign = kind === "drop" ? 1 : -1;
    const center = this.spot(box).with(
      1,
      depth + sign * (radius + this.pick([this.gap(), this.gap(), -0.4])),
    ) as Vec3;
    const isWide = box.periodic[2] && box.max[2] < 2 * radius + 1.5;
    const { positions, triangles } = ellipsoid(center, [radius, radius, isWide ? 1.3 : radius], 1);
    const ball = { positions, triangles: sign > 0 ? triangles : triangles.toReversed() };
    return { surfaces: [flat, ...cutBy(ball, box)], box };
  }

  /** An endless thread with a waist, free or along a face or an edge. */
  thread(): Drawn {
    const length = this.between(10, 14), radius = this.between(1.8, 2.6), along = this.pair();
    const low = [0, 1].map(() => this.pick([0, -5]));
    const box = boxOfSides([0, low[0], low[1]], [length, 5, 5], [
      ...along,
      ...this.pair(false),
      ...this.pair(false),
    ]);
    const isHollow = this.random() < 0.2,
      waist = this.spot(box)[0],
      squeeze = 1 - this.gap() / (2 * radius);
    const [round] = regionSurfaces(
      ([, y, z]) => norm([0, y, z]) < radius !== isHollow,
      box,
      box,
      1,
    );
    const turn = (box.periodic[0] ? 2 : 1) * Math.PI / length;
    const narrowed = ([x, y, z]: Vec3): Vec3 => {
      const share = 1 - squeeze * (1 + elementary.cos(turn * (x - waist))) / 2;
      return [x, share * y, share * z];
    };
    return { surfaces: [this.moved(round, narrowed)], box };
  }

  /** A layer of either phase with a thin place. */
  layer(): Drawn {
    const box = this.basin(this.pair()), dimple = this.dimple(box), isHollow = this.random() < 0.3;
    const half = 1.2, squeeze = 1 - this.gap() / (2 * half);
    const sheets = regionSurfaces(([, y]) => Math.abs(y - 6.1) < half !== isHollow, box, box, 1);
    const thinned = (point: Vec3): Vec3 =>
      point.with(1, 6.1 + (point[1] - 6.1) * (1 - squeeze * dimple(point))) as Vec3;
    return { surfaces: sheets.map((sheet) => this.moved(sheet, thinned)), box };
  }

  /** A drop that nearly fills a box, which is periodic along some axes. */
  images(): Drawn {
    const radius = this.between(2.6, 4),
      sides = [PERIODIC, PERIODIC, ...this.pair(), ...this.pair()];
    const halves = [0, 1, 2].map((axis) =>
      radius + (axis === 0 || this.random() < 0.5 ? this.gap() / 2 : 3)
    ) as Vec3;
    const box = boxOfSides(scale(halves, -1), halves, sides);
    const center = halves.map((half, axis) =>
      box.periodic[axis] ? this.between(-3 * half, 3 * half) : 0
    ) as Vec3;
    return { surfaces: [sphere(center, radius, 1)], box };
  }

  /** Caps on a wall at any angle, whose lines are near each other or near a side, or are about to close. */
  sessile(): Drawn {
    const radius = this.between(3, 5),
      height = radius * this.pick([this.between(-0.85, 0.9), 0.995]);
    const width = height < 0 ? Math.sqrt(radius * radius - height * height) : radius;
    const max: Vec3 = [3 * width + 3, 2 * radius + 2, width + this.pick([2, this.gap() / 2])];
    const min: Vec3 = [this.pick([0, -width - 2]), 0, this.pick([0, -width - 2])];
    const box = boxOfSides(min, max, [...this.pair(false), WETTABLE, MIRROR, ...this.pair(false)]);
    const first: Vec3 = [0, height, 0],
      second = add(first, [2 * width + this.pick([this.gap(), -0.3]), 0, 0]);
    const centers = this.pick([[first], [first, second]]);
    return { surfaces: centers.flatMap((center) => cutBy(sphere(center, radius, 1), box)), box };
  }
}

/** Swaps the axes in turn, and changes the unit of length. */
function transformed({ surfaces, box }: Drawn, turns: number, unit: number): Drawn {
  const turned = <T>(values: ArrayLike<T>, width: number): T[] =>
    Array.from({ length: 3 * width }, (_, at) => values[(at + width * turns) % (3 * width)]);
  const place = (point: Vec3): Vec3 => scale(turned(point, 1) as Vec3, unit);
  const moved = boxOfSides(place(box.min), place(box.max), turned(box.sides, 2));
  return {
    box: moved,
    surfaces: surfaces.map((surface) => {
      const { ends } = surface,
        faces = ends?.faces.map((mask) => (mask | mask << 6) >> 2 * turns & 63);
      const result = warp(surface, place);
      return ends
        ? {
          ...result,
          ends: { ...ends, box: moved, faces: faces!, wraps: turned(ends.wraps, 1) as AxisFlags },
        }
        : result;
    }),
  };
}

export function randomBoxScene(seed: number): Scene {
  const random = randomNumbers(~seed), threshold = [0.125, 0.6, 1.25][Math.floor(3 * random())];
  const shapes = new BoxShapes(random, threshold), kind = BOX_KINDS[seed % BOX_KINDS.length];
  const edge = shapes.pick([1, 3e-6]),
    { surfaces, box } = transformed(shapes[kind](), shapes.pick([0, 1, 2]), edge);
  return {
    name: `${kind}, ${
      box.sides.map((side) => side.cosines ? "wettable" : side.kind)
    }, threshold ${threshold}`,
    surfaces: withSides(surfaces, volumeOfBox(box) / 2),
    settings: {
      edge,
      cell: edge * shapes.pick([0.625, 1.25, 1.25]),
      space: { ...box, box },
      ...plainRules(edge * threshold),
    },
  };
}
