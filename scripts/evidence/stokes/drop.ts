/**
 * The drop's surface as spherical harmonics, with its poles at the tips and its rings across x. It
 * is its own mirror image in z and its own half turn about z, so a quarter of the points say all.
 */
import { sum } from "../../../lib/std/sum.ts";
import { cross, dot, norm, scale, type Vec3 } from "../../../lib/std/vectors.ts";
import type { Element } from "./channel.ts";
import { type Expansion, SphereGrid } from "./harmonics.ts";

export interface Point extends Element {
  /** The derivatives of the position. */
  alongθ: Vec3;
  alongφ: Vec3;
  area: number;
  /** κ₁ + κ₂, and √(κ₁² + κ₂²). */
  curvature: number;
  bending: number;
}

export interface Drop {
  grid: SphereGrid;
  /** From the tip at +x to the middle; of each ring, the half with z > 0. */
  rings: Point[][];
  /** Along x. */
  length: number;
}

/** The factors on x, y and z that make the four quarters. */
export const SYMMETRIES: Vec3[] = [[1, 1, 1], [1, 1, -1], [-1, -1, 1], [-1, -1, -1]];

function wholeCoordinate({ rings, meridians }: SphereGrid, quarter: Vec3[][], axis: number) {
  const values = new Float64Array(rings * meridians);
  for (const signs of SYMMETRIES) {
    quarter.forEach((ring, j) =>
      ring.forEach((position, k) => {
        const turned = signs[0] > 0 ? k : meridians / 2 - 1 - k;
        const row = signs[0] > 0 ? j : rings - 1 - j;
        const column = signs[2] > 0 ? turned : meridians - 1 - turned;
        values[row * meridians + column] = signs[axis] * position[axis];
      })
    );
  }
  return values;
}

/** A vector field with the drop's symmetry, without the modes that the grid does not keep. */
export function smoothed(grid: SphereGrid, quarter: Vec3[][]): Vec3[][] {
  const [x, y, z] = [0, 1, 2].map((axis) =>
    grid.expand(wholeCoordinate(grid, quarter, axis)).value
  );
  return quarter.map((ring, j) =>
    ring.map((_, k) => [x, y, z].map((values) => values[j * grid.meridians + k]) as Vec3)
  );
}

function pointAt([x, y, z]: Expansion[], at: number, weight: number): Point {
  const vector = (
    key: Exclude<keyof Expansion, "pole">,
  ): Vec3 => [x[key][at], y[key][at], z[key][at]];
  const alongθ = vector("θ"), alongφ = vector("φ"), outward = cross(alongθ, alongφ);
  const jacobian = norm(outward), normal = scale(outward, 1 / jacobian);
  // The two fundamental forms.
  const E = dot(alongθ, alongθ), F = dot(alongθ, alongφ), G = dot(alongφ, alongφ);
  const L = dot(vector("θθ"), normal), M = dot(vector("θφ"), normal), N = dot(vector("φφ"), normal);
  const curvature = (2 * F * M - E * N - G * L) / jacobian ** 2;
  const bending = Math.sqrt(curvature ** 2 - 2 * (L * N - M * M) / jacobian ** 2);
  const area = jacobian * weight;
  return { position: vector("value"), normal, alongθ, alongφ, area, curvature, bending };
}

/** The smooth surface nearest to the positions of a quarter of the points of `source`, on `grid`. */
export function dropThrough(source: SphereGrid, quarter: Vec3[][], grid = source): Drop {
  const { meridians, widths } = grid;
  const coordinates = [0, 1, 2].map((axis) =>
    grid.expand(wholeCoordinate(source, quarter, axis), source)
  );
  const rings = Array.from(
    { length: grid.rings / 2 },
    (_, j) =>
      quarter[0].map((_, k) =>
        pointAt(coordinates, j * meridians + k, widths[j] * 2 * Math.PI / meridians)
      ),
  );
  return { grid, rings, length: 2 * coordinates[0].pole };
}

export function sphericalDrop(radius: number, meridians: number): Drop {
  const grid = new SphereGrid(meridians, meridians);
  const quarter = [...grid.θ.subarray(0, grid.rings / 2)].map((θ) =>
    [...grid.φ.subarray(0, grid.meridians / 2)].map((φ) =>
      scale([Math.cos(θ), Math.sin(θ) * Math.cos(φ), Math.sin(θ) * Math.sin(φ)], radius)
    )
  );
  return dropThrough(grid, quarter);
}

export function meanOver(ring: Point[], value: (point: Point, k: number) => number): number {
  return sum(ring.map(value)) / ring.length;
}

/** Between the planes of a ring's two edges: ∫ z n_z dA. */
function sliceVolume(ring: Point[]): number {
  return 2 * sum(ring.map(({ position, normal, area }) => position[2] * normal[2] * area));
}

export function volumeOf({ rings }: Drop): number {
  return 2 * sum(rings.map(sliceVolume));
}

export interface Neck {
  /** Of the circle with the area of its cross-section. */
  radius: number;
  x: number;
  /** The share of the volume beyond it. */
  share: number;
}

/** The narrowest waist, if there is one. A parabola through three rings finds its least radius. */
export function neckOf(drop: Drop): Neck | undefined {
  const rings = [...drop.rings, drop.rings.at(-1)!];
  const radii = rings.map((ring) =>
    Math.sqrt(-2 * meanOver(ring, ({ position, alongφ }) => position[2] * alongφ[1]))
  );
  const necks = drop.rings.flatMap((ring, j) => {
    const [before, here, after] = [radii[j - 1], radii[j], radii[j + 1]];
    if (!(here < before && here <= after)) return [];
    const offset = (before - after) / (2 * (before - 2 * here + after));
    const beyond = sum(rings.slice(0, j).map(sliceVolume)) + (0.5 + offset) * sliceVolume(ring);
    return [{
      radius: here - (before - after) * offset / 4,
      x: meanOver(
        ring,
        ({ position, alongθ }) => position[0] + offset * drop.grid.widths[j] * alongθ[0],
      ),
      share: beyond / volumeOf(drop),
    }];
  });
  return necks.sort((a, b) => a.radius - b.radius)[0];
}
