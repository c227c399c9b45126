/** What is wrong with a case although each of its keys is right. */
import { InputError } from "../std/errors.ts";
import type { Vec3 } from "../std/vectors.ts";
import { checkFaces } from "./boundary/checks.ts";
import type { GivenCase } from "./schema.ts";
import { checkProbes } from "./probes.ts";

type Faults = Generator<string>;
type Box = { min: Vec3; max: Vec3 };
type Sphere = { center: Vec3; radius: number };

const AXES = ["x", "y", "z"] as const;
const OUTPUTS = { every: "rows", snapshots: "snapshots", checkpoints: "checkpoints" };
const MOST_OUTPUTS = 1e7;
const MOST_NESTED_SHOWN = 10;
export const MOST_BODIES = 20_000;

function short(value: number): number {
  return Number(value.toPrecision(6));
}

function* checkBox(key: string, { min, max }: Box): Faults {
  for (const [axis, name] of AXES.entries()) {
    if (max[axis] > min[axis]) continue;
    yield `${key}.max: must be above min along ${name}, but ${max[axis]} is not above ${min[axis]}`;
  }
}

function* checkGrid({ domain }: GivenCase): Faults {
  for (const [axis, name] of AXES.entries()) {
    const width = domain.max[axis] - domain.min[axis];
    if (Math.round(width / domain.cell) >= 1) continue;
    yield `domain.cell: ${domain.cell} does not fit in the box, ${short(width)} wide along ${name}`;
  }
  if (!domain.fine) return;
  yield* checkBox("domain.fine", domain.fine);
  const { min, max } = domain.fine;
  if (AXES.some((_, axis) => min[axis] >= domain.max[axis] || max[axis] <= domain.min[axis])) {
    yield "domain.fine: lies outside the box";
  }
}

function* checkFluid({ fluid, surfactant, prescribed, body, boundary }: GivenCase): Faults {
  if (prescribed) return;
  if (surfactant && surfactant.elasticity === undefined) {
    yield "surfactant.elasticity: missing; expected a number, or 0 for no effect on the tension";
  }
  if (!fluid) yield "fluid: missing; expected a table with continuous, disperse, surface_tension";
  const enters = Object.values(boundary).flat().some((face) => face.disperse !== undefined);
  for (const key of ["disperse", "surface_tension"] as const) {
    if (fluid && body.length > 0 && fluid[key] === undefined) {
      yield `fluid.${key}: missing; a case with bodies needs it`;
    } else if (fluid && enters && fluid[key] === undefined) {
      yield `fluid.${key}: missing; an inflow of the disperse phase needs it`;
    }
  }
}

/** Why a body with these bounds cannot be in the box, if it cannot. */
function findMisplacement({ min, max }: Box, setup: GivenCase): string | undefined {
  for (const [axis, name] of AXES.entries()) {
    const [low, high] = [setup.domain.min[axis], setup.domain.max[axis]];
    const spans = `it spans ${name} = ${short(min[axis])} to ${short(max[axis])}, ` +
      `and the box ${low} to ${high}`;
    if (max[axis] <= low || min[axis] >= high) return `lies outside the box: ${spans}`;
  }
}

function* checkBodies(setup: GivenCase): Faults {
  for (const [index, body] of setup.body.entries()) {
    const key = `body[${index}]`;
    if (body.shape === "implicit") {
      yield* checkBox(key, {
        min: body.min ?? setup.domain.min,
        max: body.max ?? setup.domain.max,
      });
    } else if (body.shape === "mesh") {
      if (/\p{Cc}/u.test(body.file)) {
        yield `${key}.file: in double quotes a backslash starts an escape, so this path has a ` +
          `control character: ${JSON.stringify(body.file)}. Write / between folders`;
      }
    } else {
      const radii = body.shape === "sphere" ? AXES.map(() => body.radius) : body.radii;
      const corner = (side: number): Vec3 => body.center.map((x, i) => x + side * radii[i]) as Vec3;
      const fault = findMisplacement({ min: corner(-1), max: corner(1) }, setup);
      const size = body.shape === "sphere" ? "radius" : "radii";
      if (fault) yield `${key}: with this center and ${size}, the ${body.shape} ${fault}`;
    }
  }
}

function* checkCavities({ body }: GivenCase): Faults {
  if (body[0]?.phase === "continuous") {
    yield `body[0].phase: a "continuous" body is a cavity in those listed before it, and there is none`;
  }
  for (const [index, { phase, drive }] of body.entries()) {
    if (phase !== "continuous" || !drive) continue;
    yield `body[${index}].drive: it acts on the disperse phase, and this body is a cavity`;
  }
}

/** Whether a cavity, listed after the outer sphere and before the inner, may make room for it. */
function hasRoom(
  body: GivenCase["body"],
  outer: number,
  inner: Sphere & { index: number },
): boolean {
  return body.slice(outer + 1, inner.index).some((cavity) =>
    cavity.phase === "continuous" &&
    (cavity.shape !== "sphere" || distance(cavity, inner) < cavity.radius + inner.radius)
  );
}

/** Spheres that overlap in part become their union, but one inside another would be lost in it. */
function* checkNesting({ body }: GivenCase): Faults {
  const spheres = body.flatMap((one, index) =>
    one.shape === "sphere" && one.phase !== "continuous" ? { ...one, index } : []
  )
    .sort((a, b) => a.center[0] - b.center[0]);
  const smallest = spheres.reduce((least, { radius }) => Math.min(least, radius), Infinity);
  const hosts = new Map<number, number>();
  for (const [place, outer] of spheres.entries()) {
    for (const step of [-1, 1]) {
      for (let at = place + step; spheres[at]; at += step) {
        const inner = spheres[at];
        if (Math.abs(inner.center[0] - outer.center[0]) + smallest > outer.radius) break;
        if (isInside(inner, outer) && !hasRoom(body, outer.index, inner)) {
          hosts.set(inner.index, outer.index);
        }
        if (hosts.size > MOST_NESTED_SHOWN) break;
      }
    }
  }
  for (const [index, host] of [...hosts].sort(([a], [b]) => a - b)) {
    yield `body[${index}]: with this center and radius, it lies inside body[${host}]; ` +
      `for a cavity, list it after that body with phase = "continuous"`;
  }
}

function distance({ center: a }: Sphere, { center: b }: Sphere): number {
  const [x, y, z] = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
  return Math.sqrt(x * x + y * y + z * z);
}

function isInside(inner: Sphere, outer: Sphere): boolean {
  return distance(inner, outer) + inner.radius <= outer.radius;
}

function* checkOutput({ time, output }: GivenCase): Faults {
  for (const [key, what] of Object.entries(OUTPUTS)) {
    const interval = output[key as keyof typeof OUTPUTS];
    if (interval && time.end / interval > MOST_OUTPUTS) {
      yield `output.${key}: ${interval} gives more than ${MOST_OUTPUTS} ${what} up to time.end`;
    }
  }
}

/** Looks at a case as it is written, since checking each body of too many would take long. */
export function checkBodyCount(input: unknown): void {
  const bodies = (input as { body?: unknown } | null | undefined)?.body;
  if (!Array.isArray(bodies) || bodies.length <= MOST_BODIES) return;
  throw new InputError(`body: there are ${bodies.length}, and the limit is ${MOST_BODIES}`);
}

/** One line for each fault, "key: cause". */
export function findConflicts(setup: GivenCase): string[] {
  const emptyBox = [...checkBox("domain", setup.domain)];
  if (emptyBox.length > 0) return emptyBox;
  const checks = [
    checkGrid,
    checkFaces,
    checkFluid,
    checkBodies,
    checkCavities,
    checkNesting,
    checkOutput,
    checkProbes,
  ];
  return [...new Set(checks.flatMap((check) => [...check(setup)]))];
}
