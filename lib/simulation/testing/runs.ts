/** Small cases for the tests of whole simulations. */
import { parseCase } from "../../case/case.ts";
import { Simulation } from "../simulation.ts";

export const PERIODIC = { x: "periodic", y: "periodic", z: "periodic" };

export function ball(center, radius, velocity?) {
  return { shape: "sphere", center, radius, ...(velocity && { velocity }) };
}

/** A uniform grid on [0, size] with cells of 1. */
export function box(...size) {
  return { min: [0, 0, 0], max: size, cell: 1, grid: "uniform" };
}

export function fluids(densityRatio, viscosity, tension, viscosityRatio = densityRatio) {
  return {
    continuous: { density: 1 / densityRatio, viscosity: viscosity / viscosityRatio },
    disperse: { density: 1, viscosity },
    surface_tension: tension,
  };
}

/** Runs a case to its end, calling `watch` after each step. */
export async function run(input, options = {}, watch = (_: Simulation) => {}) {
  const setup = await parseCase(input), simulation = await Simulation.create(setup, options);
  try {
    const first = simulation.measure(), events = [];
    while (simulation.time < setup.time.end) {
      events.push(...simulation.step(setup.time.end));
      watch(simulation);
    }
    const { series, bodies } = simulation.measure(), statistics = simulation.statistics();
    return { first, series, bodies, events, statistics, hash: simulation.stateHash() };
  } finally {
    simulation.close();
  }
}
