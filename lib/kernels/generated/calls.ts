// Written by `deno task kernels` from ../assembly. Do not edit.
import { type AnyField, type Doubles, type Floats, gridKernel, teamKernel } from "../binding.ts";

/** out = keep · base + weight · (u* − u) for u = base, with fluxes from `carrier`. */
export const advect = gridKernel<
  {
    carrier: Floats;
    density: Floats;
    base: Floats;
    out: Floats;
    courant: number;
    keep: number;
    weight: number;
  }
>("advect", ["carrier", "density", "base", "out", "courant", "keep", "weight"]);

/** base = u + weight · (change − advected): u moved on by all of the last step but advection. */
export const startAdvection = gridKernel<
  { velocity: Doubles; change: Floats; advected: Floats; base: Floats; weight: number }
>("startAdvection", ["velocity", "change", "advected", "base", "weight"]);

/** Each thread adds to its own planes [start, end) of the grid, in the patch's order. */
export const depositPatch = gridKernel<{ patch: number; job: number }>("depositPatch", [
  "patch",
  "job",
]);

/** velocity += share · change. */
export const extrapolate = gridKernel<{ velocity: Doubles; change: Floats; share: number }>(
  "extrapolate",
  ["velocity", "change", "share"],
);

/** Whole ghost planes: the entries [start, end) of the list. */
export const fillEnds = gridKernel<{ field: AnyField; bytes: number; list: number; scale: number }>(
  "fillEnds",
  ["field", "bytes", "list", "scale"],
);

/** The ghosts along x, then along y, of each plane. */
export const fillSides = gridKernel<
  { field: AnyField; bytes: number; list: number; countX: number; countY: number; scale: number }
>("fillSides", ["field", "bytes", "list", "countX", "countY", "scale"]);

/** Moves the values in the band's lists to the indicator. */
export const commitBand = teamKernel<{ patch: number }>("commitBand", ["patch"]);

/** Sums the jumps of I along x for a first guess, and lists the band's cells by colour. */
export const guessIndicator = teamKernel<{ patch: number }>("guessIndicator", ["patch"]);

/** Over-relaxes the band's cells of one colour. */
export const relaxIndicator = teamKernel<{ patch: number; colour: number; over: number }>(
  "relaxIndicator",
  ["patch", "colour", "over"],
);

/** Puts (1 − strength · δ²) I, kept within [least, least + 1], in the band's lists. */
export const sharpenIndicator = teamKernel<{ patch: number; strength: number; least: number }>(
  "sharpenIndicator",
  ["patch", "strength", "least"],
);

/** Replaces each point by its velocity, or by zeros if it lies outside planes [first, last). */
export const interpolate = gridKernel<
  {
    rulers: number;
    velocity: Floats;
    points: number;
    first: number;
    last: number;
    tothRoe: boolean;
  }
>("interpolate", ["rulers", "velocity", "points", "first", "last", "tothRoe"]);

/** out = (1 − strength · δ²) u in f32, with δ² the sum of the three second differences. */
export const sharpen = gridKernel<{ velocity: Doubles; out: Floats; strength: number }>("sharpen", [
  "velocity",
  "out",
  "strength",
]);

/**
 * Leaves Σ 2 μ V S:S, for the rate of strain S. μ is 1 in the continuous phase, and across a front
 * it is the harmonic mean, which is the least that a mixture can have.
 */
export const measureDissipation = gridKernel<
  { velocity: Doubles; indicator: Floats; fluidityRatio: number }
>("measureDissipation", ["velocity", "indicator", "fluidityRatio"]);

/**
 * Leaves Σ ρ V u along an axis, and Σ ρ V |u|. A face's mass is half that of each of its two cells,
 * so this sum over cells is the sum over faces.
 */
export const measureMomentum = gridKernel<
  { axis: number; velocity: Doubles; indicator: Floats; densityRatio: number }
>("measureMomentum", ["axis", "velocity", "indicator", "densityRatio"]);

/** Leaves each plane's largest squared speed at a cell's centre, and its Σ ρ V |u|² / 2. */
export const measureMotion = gridKernel<
  { velocity: Doubles; indicator: Floats; densityRatio: number }
>("measureMotion", ["velocity", "indicator", "densityRatio"]);

/** Leaves Σ V p and Σ V over the cells that hold only the continuous phase. */
export const measureOuterPressure = gridKernel<{ pressure: Doubles; indicator: Floats }>(
  "measureOuterPressure",
  ["pressure", "indicator"],
);

/**
 * Turns one component of a force into the velocity after the step's explicit terms:
 * force ← u + advected + fall + (perForce · force − support − perPressure · ∇p) / ρ.
 */
export const accelerate = gridKernel<
  {
    axis: number;
    force: Doubles;
    velocity: Doubles;
    advected: Floats;
    density: Floats;
    pressure: Doubles;
    fall: number;
    support: number;
    perForce: number;
    perPressure: number;
  }
>("accelerate", [
  "axis",
  "force",
  "velocity",
  "advected",
  "density",
  "pressure",
  "fall",
  "support",
  "perForce",
  "perPressure",
]);

/** Zeroes the planes of a field's components. */
export const clear = gridKernel<{ field: AnyField; bytes: number; components: number }>("clear", [
  "field",
  "bytes",
  "components",
]);

/** change = after − before. */
export const findChange = gridKernel<{ before: Doubles; after: Doubles; change: Floats }>(
  "findChange",
  ["before", "after", "change"],
);

/** Leaves each plane's largest Σ |u| / width, and its sum, which no NaN escapes. */
export const findCrossingRate = gridKernel<{ velocity: Doubles }>("findCrossingRate", ["velocity"]);

/** Density on faces, relative to the continuous phase, and 1 / viscosity in cells. */
export const mixFluids = gridKernel<
  {
    indicator: Floats;
    density: Floats;
    fluidity: Floats;
    densityRatio: number;
    outerViscosity: number;
    innerViscosity: number;
  }
>("mixFluids", [
  "indicator",
  "density",
  "fluidity",
  "densityRatio",
  "outerViscosity",
  "innerViscosity",
]);

/**
 * For each triangle, per cell volume: the indicator's gradient −nA (times the cell size), the
 * force f = σ ∮ t × n dl − p nA, and the jump in pressure that would hold it, φA = −f·n. On a
 * sphere the integral is exactly −(2/R) nA. `pressures` has p at the vertices, or is 0 for none.
 */
export const describeElements = teamKernel<
  {
    patch: number;
    positions: number;
    normals: number;
    triangles: number;
    elements: number;
    tension: number;
    pressures: number;
  }
>("describeElements", [
  "patch",
  "positions",
  "normals",
  "triangles",
  "elements",
  "tension",
  "pressures",
]);

/** Peskin spreading, in triangle order; each thread writes only its own planes. */
export const spreadElements = teamKernel<{ patch: number; elements: number; count: number }>(
  "spreadElements",
  ["patch", "elements", "count"],
);

/** image = A direction. Sums direction · image. */
export const applyPoisson = gridKernel<{ conductance: Floats; direction: Floats; image: Floats }>(
  "applyPoisson",
  ["conductance", "direction", "image"],
);

/** out = b − A x. Outside the domain it means nothing. */
export const findResidual = gridKernel<
  { conductance: Floats; source: Floats; guess: Floats; out: Floats }
>("findResidual", ["conductance", "source", "guess", "out"]);

/** 1 / Σ c_f in the domain, and zero outside it. */
export const invertDiagonal = gridKernel<{ conductance: Floats; inverse: Floats }>(
  "invertDiagonal",
  ["conductance", "inverse"],
);

/** Adds to each fine cell the value of its parent. */
export const prolong = gridKernel<
  { coarse: number; from: Floats; to: Floats; parentsX: number; parentsY: number; parentsZ: number }
>("prolong", ["coarse", "from", "to", "parentsX", "parentsY", "parentsZ"]);

/** Weighted sums of up to 2 × 2 × 2 fine values, on the coarse planes [start, end). */
export const restrict = gridKernel<
  { fine: number; from: Floats; to: Floats; tableX: number; tableY: number; tableZ: number }
>("restrict", ["fine", "from", "to", "tableX", "tableY", "tableZ"]);

/** c = area / (ρ · gap) on every face that fluid can cross. */
export const setConductance = gridKernel<{ conductance: Floats; density: Floats }>(
  "setConductance",
  ["conductance", "density"],
);

/** A weighted Jacobi sweep: out = x + ω D⁻¹ (b − A x). Sums b · out. */
export const smooth = gridKernel<
  {
    conductance: Floats;
    inverse: Floats;
    source: Floats;
    guess: Floats;
    out: Floats;
    weight: number;
  }
>("smooth", ["conductance", "inverse", "source", "guess", "out", "weight"]);

/** A weighted Jacobi sweep from zero: x = ω D⁻¹ b. */
export const startSmoothing = gridKernel<
  { inverse: Floats; source: Floats; out: Floats; weight: number }
>("startSmoothing", ["inverse", "source", "out", "weight"]);

/** direction = smoothed + β direction. */
export const updateDirection = gridKernel<{ smoothed: Floats; direction: Floats; beta: number }>(
  "updateDirection",
  ["smoothed", "direction", "beta"],
);

/** solution += α direction in f64, residual −= α image. Sums residual² / volume. */
export const updateSolution = gridKernel<
  { solution: Doubles; direction: Floats; residual: Floats; image: Floats; alpha: number }
>("updateSolution", ["solution", "direction", "residual", "image", "alpha"]);

/** The rotational term of the projection: pressure += share · μ r / V, which is −μ ∇·u. */
export const addBulkStress = gridKernel<
  { divergence: Floats; fluidity: Floats; pressure: Doubles; share: number }
>("addBulkStress", ["divergence", "fluidity", "pressure", "share"]);

/** r = −scale · V ∇·u, and the potential that will remove it starts at zero. Sums r² / V. */
export const findDivergence = gridKernel<
  { velocity: Doubles; out: Floats; potential: Doubles; scale: number }
>("findDivergence", ["velocity", "out", "potential", "scale"]);

/** u −= factor · ∇φ / ρ, and pressure += share · φ. */
export const subtractGradient = gridKernel<
  {
    velocity: Doubles;
    density: Floats;
    potential: Doubles;
    factor: number;
    pressure: Doubles;
    share: number;
  }
>("subtractGradient", ["velocity", "density", "potential", "factor", "pressure", "share"]);

/** q = V (mass · ρ d − θ ∇·τ(d)). Sums d · q. */
export const applyViscous = gridKernel<
  {
    velocity: Floats;
    density: Floats;
    fluidity: Floats;
    out: Floats;
    mass: number;
    weight: number;
    linear: number;
  }
>("applyViscous", ["velocity", "density", "fluidity", "out", "mass", "weight", "linear"]);

/** One over the operator's diagonal, and zero where the velocity is not an unknown. */
export const invertViscousDiagonal = gridKernel<
  { density: Floats; fluidity: Floats; inverse: Floats; weight: number; linear: number }
>("invertViscousDiagonal", ["density", "fluidity", "inverse", "weight", "linear"]);

/** r ← V ρ (inviscid − u − x) − r, where r holds −V ∇·τ. */
export const findViscousResidual = gridKernel<
  {
    inviscid: Doubles;
    velocity: Doubles;
    change: Floats;
    density: Floats;
    residual: Floats;
    scale: number;
  }
>("findViscousResidual", ["inviscid", "velocity", "change", "density", "residual", "scale"]);

/** out = u + x + step · d. */
export const finishViscous = gridKernel<
  { velocity: Doubles; change: Floats; direction: Floats; out: Doubles; step: number }
>("finishViscous", ["velocity", "change", "direction", "out", "step"]);

/** The first guess x = ω · x_old, and the velocity at mid-step that goes with it. */
export const guessChange = gridKernel<
  { velocity: Doubles; change: Floats; middle: Floats; ratio: number; scale: number }
>("guessChange", ["velocity", "change", "middle", "ratio", "scale"]);

/** x += step · d, then d = r / diagonal + β d. */
export const updateViscousDirection = gridKernel<
  { change: Floats; search: Floats; residual: Floats; inverse: Floats; step: number; beta: number }
>("updateViscousDirection", ["change", "search", "residual", "inverse", "step", "beta"]);

/** r −= α q. Sums r² / diagonal. */
export const updateViscousResidual = gridKernel<
  { residuals: Floats; image: Floats; inverse: Floats; alpha: number }
>("updateViscousResidual", ["residuals", "image", "inverse", "alpha"]);
