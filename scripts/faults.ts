/** Small faults that the gate must find, each as edits to one source file. */
export interface Fault {
  name: string;
  /** The cheapest case of the quick tier that finds it. */
  target: string;
  file: string;
  /** Each text occurs once in the file, and is replaced. `$&` stands for the text. */
  edits: [text: string, replacement: string][];
}

const KERNELS = "lib/kernels/assembly";
const SURGERY = "lib/topology/surgery";
const SIMULATION = "lib/simulation/simulation.ts";
const STAGES = "lib/simulation/stages.ts";

/** Each component is balanced against stresses μ ∂u/∂x made of that component alone. */
const WITHOUT_TRANSPOSE: Fault["edits"] = [
  [
    "const NOTHING = 0;",
    "let only = 0;\nfunction keep(axis: i32, v: v128): v128 { return axis == only ? v : all(0); }\n$&",
  ],
  ["twiceMu = add(mu, mu)", "twiceMu = mu"],
  ["add(before, before)", "before"],
  ["slope(u, get(atU + sy), metric(y + RECORD, INVERSE_GAP))", "keep(0, $&)"],
  ["slope(get(atV + sy - 4), vBehind, perGapX)", "keep(1, $&)"],
  ["slope(u, get(atU + sz), perGapTop)", "keep(0, $&)"],
  ["slope(get(atW + sz - 4), wAbove, perGapX)", "keep(2, $&)"],
  ["slope(v, get(atV + sz), perGapTop)", "keep(1, $&)"],
  ["slope(get(atW + sz - sy), wAbove, perGapY)", "keep(2, $&)"],
  ["const sumU =", "$& only != 0 ? all(0) :"],
  ["const sumV =", "$& only != 1 ? all(0) :"],
  ["const sumW =", "$& only != 2 ? all(0) :"],
  ["  const rows = block.rows;\n", "$&  for (only = 0; only < 3; only++) {\n"],
  [
    "leaveSum(block, k, 0, total(sum));",
    "leaveSum(block, k, 0, (only ? load<f64>(block.sums + 16 * k) : 0) + total(sum)); }",
  ],
];

export const FAULTS: Fault[] = [{
  name: "Surface tension 2% too high",
  target: "static_drop",
  file: STAGES,
  edits: [[
    "tension: setup.fluid.surface_tension,",
    "tension: 1.02 * setup.fluid.surface_tension,",
  ]],
}, {
  name: "The transposed stress is dropped",
  target: "bubble_benchmark",
  file: `${KERNELS}/flow/stress.ts`,
  edits: WITHOUT_TRANSPOSE,
}, {
  name: "Fronts move to first order",
  target: "vortex_reversal",
  file: SIMULATION,
  edits: [["stages.predictFronts(dt / 2)", "stages.predictFronts(0)"]],
}, {
  name: "A wrong Peskin weight",
  target: "sphere_convergence",
  file: `${KERNELS}/patch.ts`,
  edits: [["1 - wave : 1 + wave", "1 - 0.9 * wave : 1 + 0.9 * wave"]],
}, {
  name: "The threshold is doubled",
  target: "bubble_central",
  file: "lib/simulation/domain.ts",
  edits: [["topology.breakup_threshold * cell", "2 * topology.breakup_threshold * cell"]],
}, {
  name: "Gravity 1% too low",
  target: "bubble_central",
  file: "lib/flow/flow.ts",
  edits: [["fall = dt * gravity[axis]", "fall = 0.99 * dt * gravity[axis]"]],
}, {
  name: "Advection is first-order upwind",
  target: "single_phase",
  file: `${KERNELS}/flow/advection.ts`,
  edits: [["return add(near, most(low, least(high, all(0))));", "return near;"]],
}, {
  name: "Advection is first order in time",
  target: "single_phase",
  file: `${KERNELS}/flow/advection.ts`,
  edits: [["courant / 4", "courant / 5"]],
}, {
  name: "Density is carried without the limiter",
  target: "momentum",
  file: `${KERNELS}/flow/advection.ts`,
  edits: [[
    "upwind(density + at, step, forward)",
    "mul(all(0.5), add(rho, get(density + at - step)))",
  ]],
}, {
  name: "Moving walls are 5% too fast",
  target: "shear_deformation",
  file: "lib/grid/ghosts.ts",
  edits: [["(1 - sign) * velocity[component]", "(1.1 - sign) * velocity[component]"]],
}, {
  name: "Viscosity 5% too high",
  target: "oscillating_drop",
  file: "lib/flow/viscosity/solver.ts",
  edits: [["theta = implicitWeight(step) *", "theta = 1.05 * implicitWeight(step) *"]],
}, {
  name: "A splice does not restore the volume",
  target: "bubble_central",
  file: `${SURGERY}/refill.ts`,
  edits: [[
    "const held: number[] = [];",
    "const held: number[] = [];\n  if (start) return parts.map((part) => part.surface);",
  ]],
}, {
  name: "Bodies swell by 0.5% a step",
  target: "bubble_central",
  file: "lib/front/advection.ts",
  edits: [["  const isCorrected =", "  restoreVolume(front, 1.005 * volume(front));\n$&"]],
}, {
  name: "The refinement before marching cubes is skipped",
  target: "bubble_central",
  file: `${SURGERY}/indicator_field.ts`,
  edits: [["refine(surface, cell)", "surface"]],
}, {
  name: "The vertex average takes four cells of the eight",
  target: "bubble_central",
  file: `${SURGERY}/indicator_field.ts`,
  edits: [["(left + right) / 8", "left / 4"]],
}, {
  name: "The level is 0.49",
  target: "bubble_central",
  file: `${SURGERY}/indicator_field.ts`,
  edits: [["background - 0.5", "background - 0.49"]],
}, {
  name: "The remeshing after marching cubes is skipped",
  target: "bubble_central",
  file: `${SURGERY}/rebuild.ts`,
  edits: [["remesh(surface, settings.edge, { movesRims: true })", "surface"]],
}, {
  name: "The ids: a rebuilt body does not keep its own",
  target: "bubble_central",
  file: "lib/topology/fronts.ts",
  edits: [["keepsId ? parents[0] : ", ""]],
}, {
  name: "The ids: the pieces from marching cubes share one",
  target: "bubble_peripheral",
  file: `${SURGERY}/rebuild.ts`,
  edits: [["components(raw)", "[raw]"]],
}];
