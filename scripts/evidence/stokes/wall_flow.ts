/**
 * What two no-slip walls at y = ±h add to a Stokeslet at the height y₀, at unit viscosity.
 *
 * Transform along the walls, with wavenumber k, and let d = y − y₀ and e = exp(−k|d|). A free
 * Stokeslet has the velocity v = (1 + k|d|) e/4k along y for a force along y, v = −i d e/4 for a
 * force along k, and e/2k across both for a force across both. Continuity makes the velocity along
 * k equal to i v′/k. The walls add the solutions of (∂² − k²)² v = 0 and (∂² − k²) w = 0 that
 * cancel these on both walls, and Hankel transforms bring them back.
 */
import { bessel, gaussRule, type Node } from "./quadrature.ts";

/** Velocity by force: ρ points along the walls from the force, and φ across ρ and y. */
export type Components = [ρρ: number, φφ: number, yy: number, ρy: number, yρ: number];

type Profile = [value: number, slope: number];

/** The transforms fall off as exp(−k · distance to the image); they are cut at this exponent. */
const DECAY = 18;
const PANEL_RULE = gaussRule(6);

/** The solution of (∂² − k²)² v = 0 that is opposite to `free` on both walls. */
function cancelling(free: (y: number) => Profile, k: number, h: number, y: number): Profile {
  const [top, topSlope] = free(h), [bottom, bottomSlope] = free(-h);
  const c = Math.cosh(k * h), s = Math.sinh(k * h), cy = Math.cosh(k * y), sy = Math.sinh(k * y);
  // v = A cosh ky + B y sinh ky + C sinh ky + D y cosh ky
  const even = -(top + bottom) / 2, evenSlope = -(topSlope - bottomSlope) / 2;
  const odd = -(top - bottom) / 2, oddSlope = -(topSlope + bottomSlope) / 2;
  const B = (evenSlope * c - even * k * s) / (s * c + k * h), A = (even - B * h * s) / c;
  const D = (oddSlope * s - odd * k * c) / (s * c - k * h), C = (odd - D * h * c) / s;
  return [
    (A + D * y) * cy + (C + B * y) * sy,
    (k * (A + D * y) + B) * sy + (k * (C + B * y) + D) * cy,
  ];
}

/** As `Components`, with ρ along k, and without the factors i. */
function transformed(k: number, h: number, y: number, y0: number): Components {
  const decay = (at: number): number => Math.exp(-k * Math.abs(at - y0)) / 4;
  const ofNormalForce = (at: number): Profile => [
    (1 / k + Math.abs(at - y0)) * decay(at),
    -k * (at - y0) * decay(at),
  ];
  const ofForceAlong = (at: number): Profile => [
    (at - y0) * decay(at),
    (1 - k * Math.abs(at - y0)) * decay(at),
  ];
  const [normal, normalSlope] = cancelling(ofNormalForce, k, h, y);
  const [along, alongSlope] = cancelling(ofForceAlong, k, h, y);
  const across = -2 / k * (decay(h) * Math.sinh(k * (h + y)) + decay(-h) * Math.sinh(k * (h - y))) /
    Math.sinh(2 * k * h);
  return [alongSlope / k, across, normal, -normalSlope / k, along];
}

/**
 * The walls' flow at each of the `distances` along them, as a function of the two heights. Their
 * mean may be at most `highest` from the middle.
 */
export function wallFlow(
  h: number,
  distances: number[],
  highest: number,
): (y: number, y0: number) => Components[] {
  const panel = Math.min(1 / h, 5 / Math.max(...distances));
  const panels = (height: number): number => Math.ceil(DECAY / (2 * (h - height)) / panel);
  const nodes: Node[] = Array.from({ length: panels(highest) }).flatMap((_, n) =>
    PANEL_RULE.map(({ at, weight }) => {
      const k = panel * (n + (1 + at) / 2);
      return { at: k, weight: weight * panel / 2 * k / (2 * Math.PI) };
    })
  );
  const kernels = distances.map((distance) =>
    Float64Array.from(
      nodes.flatMap(({ at, weight }) => bessel(at * distance).map((j) => j * weight)),
    )
  );
  return (y, y0) => {
    const modes = nodes.slice(0, PANEL_RULE.length * panels(Math.abs(y + y0) / 2))
      .map(({ at }) => transformed(at, h, y, y0));
    return kernels.map((kernel) => {
      let mean = 0, difference = 0, yy = 0, ρy = 0, yρ = 0;
      for (let n = 0; n < modes.length; n++) {
        const mode = modes[n], j0 = kernel[3 * n], j1 = kernel[3 * n + 1], j2 = kernel[3 * n + 2];
        mean += j0 * (mode[0] + mode[1]) / 2;
        difference += j2 * (mode[0] - mode[1]) / 2;
        yy += j0 * mode[2];
        ρy += j1 * mode[3];
        yρ += j1 * mode[4];
      }
      return [mean - difference, mean + difference, yy, ρy, yρ];
    });
  };
}
