/** A small Poisson equation on any set of cells, written as a network of links between them. */
import { StalledSolver } from "../../grid/poisson.ts";
import { Groups } from "../../std/union_find.ts";

/** The end of a link at which the potential is zero. */
export const GROUND = -1;

export interface Link {
  low: number;
  high: number;
  conductance: number;
  /** The difference of potential, high less low, at which the link carries no flux. */
  rise: number;
}

/** Of the first residual. A light body's level hangs on its weak links, so this must be tight. */
const TOLERANCE = 1e-11;
const ITERATIONS_PER_NODE = 20;

/** Grounds each part of the network that no link grounds, at its node of least `order`. */
function groundFloatingParts(links: Link[], order: number[]): Link[] {
  const ground = order.length, parts = new Groups(ground + 1), grounded = [...links];
  const nodeOf = (end: number): number => end === GROUND ? ground : end;
  for (const { low, high } of links) parts.join(nodeOf(low), nodeOf(high));
  for (const node of [...order.keys()].sort((a, b) => order[a] - order[b])) {
    if (parts.find(node) === parts.find(ground)) continue;
    parts.join(node, ground);
    grounded.push({ low: GROUND, high: node, conductance: links[0]?.conductance ?? 1, rise: 0 });
  }
  return grounded;
}

/**
 * The potential that makes Σ conductance · (high − low − rise)² least, by conjugate gradients with
 * the diagonal as preconditioner. `order` has a number for each node.
 */
export function solveNetwork(given: Link[], order: number[]): Float64Array {
  const links = groundFloatingParts(given, order), count = order.length;
  // One more entry stands for the ground, whose direction stays zero.
  const [potential, residual, diagonal, direction, image] = [0, 1, 2, 3, 4]
    .map(() => new Float64Array(count + 1));
  const lows = Int32Array.from(links, ({ low }) => low === GROUND ? count : low);
  const highs = Int32Array.from(links, ({ high }) => high === GROUND ? count : high);
  const conductances = Float64Array.from(links, ({ conductance }) => conductance);
  links.forEach(({ conductance, rise }, link) => {
    residual[highs[link]] += conductance * rise;
    residual[lows[link]] -= conductance * rise;
    diagonal[highs[link]] += conductance;
    diagonal[lows[link]] += conductance;
  });
  const most = ITERATIONS_PER_NODE * count;
  for (let iteration = 0, first = 0, previous = Infinity; iteration <= most; iteration++) {
    let energy = 0, curvature = 0;
    for (let at = 0; at < count; at++) energy += residual[at] * residual[at] / diagonal[at];
    if (iteration === 0) first = energy;
    // A NaN ends the solve too, and the flow then reports where it is.
    if (!(energy > TOLERANCE * TOLERANCE * first)) return potential.subarray(0, count);
    for (let at = 0; at < count; at++) {
      direction[at] = residual[at] / diagonal[at] + energy / previous * direction[at];
    }
    image.fill(0);
    for (let link = 0; link < lows.length; link++) {
      const difference = direction[highs[link]] - direction[lows[link]];
      const flux = conductances[link] * difference;
      image[highs[link]] += flux;
      image[lows[link]] -= flux;
      curvature += flux * difference;
    }
    for (let at = 0; at < count; at++) {
      potential[at] += energy / curvature * direction[at];
      residual[at] -= energy / curvature * image[at];
    }
    previous = energy;
  }
  throw new StalledSolver("pressure on an open face", most);
}
