/** The bodies and faces of a scenario, as numbers whose axes can be swapped, and as a case has them. */
import type { Vec3 } from "../../std/vectors.ts";

export interface Face {
  type: "wall" | "slip" | "symmetry" | "periodic" | "open" | "inflow";
  /** Of a wall, or at the centre of a nozzle. */
  velocity: Vec3;
  /** In degrees. */
  angles?: { advancing: number; receding: number };
  slipLength?: number;
  nozzle?: { center: Vec3; radius: number };
}

/** A wave is amplitude · Π cos(kᵢ xᵢ). */
interface Wave {
  amplitude: number;
  wavenumbers: Vec3;
}

export type Shape =
  | { kind: "ellipsoid"; center: Vec3; radii: Vec3; isCavity?: boolean }
  | { kind: "pool"; up: Vec3; depth: number } & Wave
  | { kind: "thread"; along: Vec3; center: Vec3; radius: number } & Wave;

export function turned<T>([x, y, z]: readonly T[]): [T, T, T] {
  return [y, z, x];
}

/** The same with each of its vectors turned. */
export function turnedParts<T extends object>(whole: T): T {
  return Object.fromEntries(
    Object.entries(whole).map(([key, part]) => [
      key,
      Array.isArray(part) ? turned(part) : typeof part === "object" ? turnedParts(part) : part,
    ]),
  ) as T;
}

function waveFormula({ amplitude, wavenumbers }: Wave): string {
  const factors = wavenumbers.flatMap((k, axis) => k === 0 ? [] : `cos(${k} * ${"xyz"[axis]})`);
  return [amplitude, ...factors].join(" * ");
}

/** The distance from the line through `center` along an axis. */
function distanceFormula(center: Vec3, along: Vec3): string {
  const parts = center.flatMap((at, axis) => along[axis] === 0 ? `${"xyz"[axis]} - (${at})` : []);
  return `hypot(${parts.join(", ")})`;
}

export function bodyInput(shape: Shape) {
  if (shape.kind === "ellipsoid") {
    const { center, radii, isCavity } = shape;
    return { shape: shape.kind, center, radii, ...isCavity && { phase: "continuous" as const } };
  }
  const axis = shape.kind === "pool" ? shape.up.findIndex(Boolean) : 0;
  const flat = shape.kind === "pool"
    ? `${shape.up[axis]} * ${"xyz"[axis]} - ${shape.depth}`
    : `${distanceFormula(shape.center, shape.along)} - ${shape.radius}`;
  return { shape: "implicit" as const, formula: `${flat} - ${waveFormula(shape)}` };
}

export function faceInput({ type, velocity, angles, slipLength, nozzle }: Face) {
  if (nozzle) {
    const distance = distanceFormula(nozzle.center, velocity);
    const profile = `max(0, 1 - (${distance} / ${nozzle.radius}) ^ 2)`;
    return {
      type,
      velocity: velocity.map((speed) => speed === 0 ? 0 : `${speed} * ${profile}`),
      disperse: `${distance} - ${nozzle.radius}`,
    };
  }
  return {
    type,
    velocity,
    ...slipLength && { slip_length: slipLength },
    ...angles && {
      contact_angle: { advancing: `${angles.advancing} deg`, receding: `${angles.receding} deg` },
    },
  };
}
