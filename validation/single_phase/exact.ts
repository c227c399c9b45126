/** The exact solutions of `beltrami.toml` and `channel.toml`. */
import type { Vec3 } from "../../mod.ts";

const { cos, cosh, exp, PI, sin, sinh } = Math;

export type Solution = (place: Vec3, time: number, viscosity: number) => Vec3;

const DRIFT = [1, 0.5, 0.25];

export const beltrami: Solution = (place, time, viscosity) => {
  const [x, y, z] = place.map((value, axis) => value - DRIFT[axis] * time);
  const swirl = [sin(z) + cos(y), sin(x) + cos(z), sin(y) + cos(x)];
  return swirl.map((value, axis) => DRIFT[axis] + value * exp(-viscosity * time)) as Vec3;
};

/** The first root of m tan m = -π tanh π, which stops the slip at the walls. */
const M = 2.17895210560663;
/** So small that advection plays no part. */
const AMPLITUDE = 1e-6;

export const channel: Solution = ([x, y], time, viscosity) => {
  const size = AMPLITUDE * exp(-viscosity * (M * M + PI * PI) * time);
  return [
    -size * (M * sin(M * y) / cos(M) + PI * sinh(PI * y) / cosh(PI)) * cos(PI * x),
    size * PI * (cos(M * y) / cos(M) - cosh(PI * y) / cosh(PI)) * sin(PI * x),
    0,
  ];
};
