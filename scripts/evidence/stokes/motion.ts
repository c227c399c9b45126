/**
 * A drop in the shear u∞ = (−y, 0, 0), in Stokes flow, with unit viscosity inside and out:
 *
 *     u(x₀) = u∞(x₀) − σ ∫ (κ(x) − κ(x₀)) G(x₀, x) · n(x) dA.
 *
 * Since ∫ G · n dA = 0, κ(x₀) adds nothing. It bounds the integrand, so that the grid's own
 * quadrature is of third order.
 */
import { add, dot, norm, scale, type Vec3 } from "../../../lib/std/vectors.ts";
import type { Channel, Element } from "./channel.ts";
import { type Drop, dropThrough, smoothed, SYMMETRIES } from "./drop.ts";
import { slides, withEnoughRings } from "./regridding.ts";

export interface Shear {
  channel: Channel;
  tension: number;
  /** The z of the drop and of each of its images in symmetry faces. */
  images: number[];
}

/** The time step, in the least spacing of the rings over σ. */
const STEP = 1.2;
/** The points slide to their places in about this time. */
const SLIDING_TIME = 0.3;
const PASSES = 4;

function reflected({ position, normal }: Element, signs: Vec3): Element {
  const flip = (
    vector: Vec3,
  ): Vec3 => [vector[0] * signs[0], vector[1] * signs[1], vector[2] * signs[2]];
  return { position: flip(position), normal: flip(normal) };
}

/** u · n at each point. G is symmetric, so each pair is visited once. */
function normalSpeeds({ rings }: Drop, { channel, tension, images }: Shear): Float64Array {
  const points = rings.flat();
  const copies = points.map((point) => SYMMETRIES.map((signs) => reflected(point, signs)));
  const speeds = Float64Array.from(points, ({ position, normal }) => -position[1] * normal[0]);
  for (let i = 0; i < points.length; i++) {
    for (let j = 0; j < i; j++) {
      let mobility = 0;
      for (const source of copies[j]) {
        for (const z of images) mobility += channel.mobility(copies[i][0], source, z);
      }
      const push = tension * (points[j].curvature - points[i].curvature) * mobility;
      speeds[i] -= push * points[j].area;
      speeds[j] += push * points[i].area;
    }
  }
  return speeds;
}

/**
 * The fluid's velocity across the surface, and a sliding along it. Dropping the sliding's highest
 * modes would move the surface, so the normal part is restored several times.
 */
function velocities(drop: Drop, shear: Shear): Vec3[][] {
  const speeds = normalSpeeds(drop, shear);
  let field = slides(drop).map((ring) => ring.map((way) => scale(way, 1 / SLIDING_TIME)));
  for (let pass = 0; pass < PASSES; pass++) {
    const restored = drop.rings.map((ring, j) =>
      ring.map(({ normal }, k) =>
        add(field[j][k], scale(normal, speeds[j * ring.length + k] - dot(field[j][k], normal)))
      )
    );
    field = smoothed(drop.grid, restored);
  }
  return field;
}

function moved({ grid, rings }: Drop, field: Vec3[][], dt: number): Drop {
  return dropThrough(
    grid,
    rings.map((ring, j) => ring.map(({ position }, k) => add(position, scale(field[j][k], dt)))),
  );
}

/** One step of the midpoint rule, of at most `longest`. */
function advance(drop: Drop, shear: Shear, longest: number): { drop: Drop; dt: number } {
  const spacings = drop.rings.flatMap((ring, j) =>
    ring.map(({ alongθ }) => norm(alongθ) * drop.grid.widths[j])
  );
  const stable = STEP * Math.min(...spacings) / shear.tension;
  const dt = longest / Math.ceil(longest / stable);
  const middle = moved(drop, velocities(drop, shear), dt / 2);
  return { drop: withEnoughRings(moved(drop, velocities(middle, shear), dt)), dt };
}

/** The drop after each step until `end`, a whole number. Steps end on every whole time. */
export function* history(
  drop: Drop,
  shear: Shear,
  end: number,
): Generator<{ time: number; drop: Drop }> {
  for (let whole = 1; whole <= end; whole++) {
    for (let left = 1; left > 0;) {
      const step = advance(drop, shear, left);
      drop = step.drop;
      left -= step.dt;
      yield { time: whole - left, drop };
    }
  }
}
