/** What a case amounts to, in words and numbers, before it is run. */
import { EquationOfState } from "../front/surfactant/equation_of_state.ts";
import { area, volume } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { diameterOf } from "../simulation/diagnostics.ts";
import type { Vec3 } from "../std/vectors.ts";
import type { Case } from "../case/case.ts";

/** Below this, the smoothed faces of a body overlap, and curvature is poor. */
const FEWEST_CELLS = 8;
const MOST_WARNINGS = 5;

type Line = [name: string, value: number];

function short(value: number): string {
  const rounded = Number(value.toPrecision(4));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential();
}

function distance(a: Vec3, b: Vec3 = [0, 0, 0]): number {
  return Math.hypot(...a.map((part, axis) => part - b[axis]));
}

/** The greatest difference in velocity among the bodies, or between one and fluid at rest. */
function relativeSpeed({ body }: Case): number {
  const velocities = body.map(({ velocity }): Vec3 => velocity ?? [0, 0, 0]);
  const fastest = velocities.reduce((a, b) => distance(b) > distance(a) ? b : a, [0, 0, 0]);
  return velocities.reduce((most, v) => Math.max(most, distance(v, fastest)), distance(fastest));
}

function shearRate({ boundary, domain }: Case): number {
  const rates = [boundary.x, boundary.y, boundary.z].map(([low, high], axis) =>
    distance(low.velocity, high.velocity) / (domain.max[axis] - domain.min[axis])
  );
  return Math.max(...rates);
}

/** A coverage that is a formula has no one Gibbs elasticity E = −Γ dσ/dΓ. */
function surfactantNumbers(
  { surfactant, fluid }: Case,
  d: number,
  { u, shear, g }: Record<string, number>,
): Line[] {
  if (!surfactant) return [];
  const { coverage, equation_of_state, elasticity = 0, diffusivity } = surfactant;
  const law = new EquationOfState(equation_of_state, elasticity);
  const gibbs = typeof coverage === "number" ? law.elasticity(coverage) : 0;
  const capillarySpeed = fluid.surface_tension / fluid.continuous.viscosity;
  return [
    ["elasticity, β", elasticity],
    ["Gibbs elasticity, E/σ", gibbs],
    ["Marangoni, E R/(μc Ds)", gibbs * capillarySpeed * d / 2 / diffusivity],
    ["surface Péclet, σ R/(μc Ds)", capillarySpeed * d / 2 / diffusivity],
    ["surface Péclet, U D/Ds", u * d / diffusivity],
    ["surface Péclet, γ R²/Ds", shear * d * d / 4 / diffusivity],
    ["surface Péclet, √(g D³)/Ds", Math.sqrt(g * d ** 3) / diffusivity],
  ];
}

/** Those that the case defines, for a body of diameter `d`. */
export function dimensionlessNumbers(setup: Case, d: number): Line[] {
  const { continuous: outer, disperse: inner, surface_tension: sigma, gravity } = setup.fluid;
  const [g, u, shear] = [distance(gravity), relativeSpeed(setup), shearRate(setup)];
  const weight = g * Math.abs(outer.density - inner.density);
  const lines: Line[] = [
    ["density ratio, ρd/ρc", inner.density / outer.density],
    ["viscosity ratio, μd/μc", inner.viscosity / outer.viscosity],
    ["Ohnesorge, μd/√(ρd σ D)", inner.viscosity / Math.sqrt(inner.density * sigma * d)],
    ["Laplace, ρc σ D/μc²", outer.density * sigma * d / outer.viscosity ** 2],
    ["Eötvös (Bond), Δρ g D²/σ", weight * d * d / sigma],
    ["Morton, Δρ g μc⁴/(ρc² σ³)", weight * outer.viscosity ** 4 / outer.density ** 2 / sigma ** 3],
    ["Galilei, ρc √(g D³)/μc", outer.density * Math.sqrt(g * d ** 3) / outer.viscosity],
    ["Reynolds, ρc U D/μc", outer.density * u * d / outer.viscosity],
    ["Weber, ρd U² D/σ", inner.density * u * u * d / sigma],
    ["shear Reynolds, ρc γ R²/μc", outer.density * shear * d * d / 4 / outer.viscosity],
    ["capillary, μc γ R/σ", outer.viscosity * shear * d / 2 / sigma],
    ...surfactantNumbers(setup, d, { u, shear, g }),
  ];
  return lines.filter(([, value]) => value > 0 && value < Infinity);
}

/** A warning for each body that is too few cells thick. For a sphere, 6 V/A is the diameter. */
export function resolutionWarnings(setup: Case, bodies: readonly Surface[]): string[] {
  const warnings = bodies.flatMap((body, id) => {
    const thickness = 6 * Math.abs(volume(body)) / area(body);
    const cells = Number((thickness / setup.domain.cell).toFixed(1));
    if (cells >= FEWEST_CELLS) return [];
    return `Warning: body ${id} has too few cells: ${cells} across, where ${FEWEST_CELLS} is the ` +
      `least and 16 is good. For 16, set domain.cell to ${short(thickness / 16)}`;
  });
  const more = warnings.splice(MOST_WARNINGS).length;
  return more > 0 ? [...warnings, `Warning: so have ${more} more bodies`] : warnings;
}

/** What a run is measured by. */
export interface Scales {
  /** Of the sphere with the volume of the largest body at the start. */
  diameter: number;
  cellsPerDiameter: number;
  /** Each with its definition, such as "Weber, ρd U² D/σ". A prescribed flow has none. */
  dimensionless: [name: string, value: number][];
}

/** From the bodies' first volumes. A case without bodies has none. */
export function scalesOf(setup: Case, volumes: number[]): Scales | undefined {
  const diameter = diameterOf(volumes.reduce((most, size) => Math.max(most, size), 0));
  if (!(diameter > 0)) return undefined;
  const dimensionless = setup.prescribed ? [] : dimensionlessNumbers(setup, diameter);
  return { diameter, cellsPerDiameter: diameter / setup.domain.cell, dimensionless };
}

function describeBodies(setup: Case, bodies: Surface[]): [string, string][] {
  const scales = scalesOf(setup, bodies.map(volume));
  if (!scales) return [];
  return [
    ["largest diameter, D", `${short(scales.diameter)} m, ${short(scales.cellsPerDiameter)} cells`],
    ...scales.dimensionless.map(([name, value]): [string, string] => [name, short(value)]),
  ];
}

/** The text of `--dry-run`. */
export function describePlan(
  setup: Case,
  { cells, bytes, timeStep, bodies }: {
    cells: Vec3;
    bytes: number;
    timeStep: number;
    bodies: Surface[];
  },
): string {
  const steps = Math.ceil(setup.time.end / Math.min(timeStep, setup.output.every));
  const triangles = bodies.reduce((sum, body) => sum + body.triangles.length / 3, 0);
  const lines = [
    ["cells", `${cells.join(" x ")} = ${cells[0] * cells[1] * cells[2]}, ${setup.domain.grid}`],
    ["memory", `${Math.ceil(bytes / 2 ** 20)} MiB`],
    ["time step", `${short(timeStep)} s at the start; at that, ${steps} steps`],
    ["bodies", `${bodies.length}, with ${triangles} triangles`],
    ...describeBodies(setup, bodies),
  ];
  return lines.map(([name, value]) => name.padEnd(29) + value).join("\n");
}
