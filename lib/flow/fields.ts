/** What the stages of a flow step share. */
import type { Vec3 } from "../std/vectors.ts";
import { Boundary, RULES } from "../grid/ghosts.ts";
import { type Axes, type Field, GHOSTS, type Grid, storedValues } from "../grid/grid.ts";
import { coarserAxes } from "../grid/coarsening.ts";
import { extent, hasNoSlipWall } from "../grid/axis.ts";
import { axesOfBoxes, type Layout, withoutFinest } from "../grid/layout.ts";
import { Profile } from "../grid/profile.ts";
import { isNested } from "../grid/nest/nest.ts";
import { PropertySeams } from "./nest/property_seams.ts";
import { Reflux } from "./nest/reflux.ts";
import { StressShares } from "./nest/stress_seams.ts";
import { VelocitySeams } from "./nest/velocity_seams.ts";
import { Scratch } from "./scratch.ts";
import { StateFields } from "./state_fields.ts";

export interface Phase {
  density: number;
  viscosity: number;
}

export interface Fluids {
  continuous: Phase;
  disperse: Phase;
  gravity: Vec3;
  surface_tension?: number;
}

/** The numerical choices, by their names in a case. */
export interface Scheme {
  interpolation: "b_spline" | "toth_roe";
  sharpening: boolean;
  viscosity_mixing: "layered" | "linear";
  /** A factor on every solver's tolerance. */
  tolerance: number;
}

export const DEFAULT_SCHEME: Scheme = {
  interpolation: "b_spline",
  sharpening: true,
  viscosity_mixing: "layered",
  tolerance: 1,
};

/** Over `referenceViscosity`, where the stresses are. An edge's component a runs along axis a. */
export interface Viscosity {
  inCells: Field<4>;
  onEdges: Field<4>;
}

/** What a flow remembers besides its fields. */
export interface FlowHistory {
  /** Zero before the first step. */
  lastStep: number;
  pressureIterations: number;
  viscousIterations: number;
  inflow?: InflowHistory;
  /** The grid has been fitted again since the last step. */
  isRemapped?: boolean;
}

export interface InflowHistory {
  /** The flow's time, and that before the last step. */
  time: number;
  previousTime: number;
  /** ∫ |Δu| dA over the inflow faces, summed over all steps. */
  variation: number;
  /** The most that has entered a closed box in unit time. */
  peakFlux: number;
}

/** One time step. */
export interface Step {
  dt: number;
  /** To the step before; zero if there was none. */
  ratio: number;
  /** Turns a velocity into cells per step, in which the f32 solvers work at any physical size. */
  courant: number;
}

/** Bytes a cell: these fields with the solvers', and those of a coarser level of both multigrids. */
const FINE_BYTES = 3 * 24 + 4 * 8 + 6 * 12 + 3 * 4 + 16;
const COARSE_BYTES = 28 + 76;
/** More in a nest: each box's shares of the mass and the stresses, and the tables of its seams. */
const NEST_BYTES = 24 + 16;

function nestBytes(layout: Layout): number {
  const values = (part: Layout): number =>
    axesOfBoxes(part).reduce((sum, axes) => sum + storedValues(axes, extent(axes[2])), 0);
  let bytes = (FINE_BYTES + NEST_BYTES) * values(layout);
  while (layout.boxes.length > 0) bytes += COARSE_BYTES * values(layout = withoutFinest(layout));
  return bytes;
}

/** The heap that one of `ranks` ranks needs for the flow. Each holds all of a nest. */
export function flowBytes(layout: Layout, ranks: number): number {
  const { axes, boxes } = layout;
  const values = (level: Axes): number => storedValues(level, Math.ceil(extent(level[2]) / ranks));
  return coarserAxes(axes).reduce(
    (bytes, level) => bytes + COARSE_BYTES * values(level),
    boxes.length > 0 ? nestBytes(layout) : FINE_BYTES * values(axes),
  );
}

export class FlowFields extends StateFields {
  /** Holds the force per volume when a step starts, and becomes the next velocity. */
  next: Field<8>;
  /** The heap's top after these. Between steps, all that lies above can be made again. */
  readonly endOfState: number;
  /** 1 in the disperse phase, 0 in the continuous one. It lives in the scratch, between steps. */
  readonly indicator: Field<4>;
  /** On faces, relative to the continuous phase. */
  readonly density: Field<4>;
  /** In a nest, these two are each box's share. */
  readonly inertia: Field<4>;
  readonly viscosity: Viscosity;
  readonly scratch: Scratch;
  /** The velocity that fronts move with. It lives in the scratch, between steps. */
  readonly carrier: Field<4>;
  /** The velocity on the inflow faces, if there are any: now, at mid-step, and the carrier's. */
  readonly inflowProfiles?: Record<"present" | "midway" | "carried", Profile>;
  readonly velocityBoundary: Boundary;
  /** For a velocity at mid-step. */
  readonly midwayBoundary: Boundary;
  /** The same as the velocity's if no wall has friction. */
  readonly slidingBoundary: Boundary;
  /** Like it, but with an inflow as sharp as the carrier within. */
  readonly carrierBoundary: Boundary;
  readonly propertyBoundary: Boundary | PropertySeams;
  /** One layer of ghosts, which is all that the stresses at mid-step, and the divergence, need. */
  readonly thinVelocityBoundary: Boundary;
  readonly divergenceBoundary: Boundary;
  readonly pressureBoundary: Boundary;
  /** What joins the boxes, if the grid is a nest. */
  readonly seams?: VelocitySeams;
  readonly reflux?: Reflux;
  readonly shares?: StressShares;

  constructor(grid: Grid, given?: StateFields) {
    super(grid, given);
    this.next = grid.field(8, 3);
    this.endOfState = grid.team.heap.top;
    this.viscosity = { inCells: grid.field(4), onEdges: grid.field(4, 3) };
    this.density = grid.field(4, 3);
    this.scratch = new Scratch(grid);
    this.carrier = this.scratch.betweenSteps.carrier;
    this.indicator = this.scratch.betweenSteps.indicator;
    if (grid.axes.some(({ sides }) => sides.some(({ type }) => type === "inflow"))) {
      const [present, midway, carried] = [0, 1, 2].map(() => new Profile(grid));
      this.inflowProfiles = { present, midway, carried };
    }
    const { present, midway, carried } = this.inflowProfiles ?? {}, { velocity, carrier } = RULES;
    this.velocityBoundary = new Boundary(grid, velocity, GHOSTS, present);
    this.midwayBoundary = midway
      ? new Boundary(grid, velocity, GHOSTS, midway)
      : this.velocityBoundary;
    this.slidingBoundary = hasNoSlipWall(grid.axes)
      ? new Boundary(grid, carrier, GHOSTS, present)
      : this.velocityBoundary;
    this.carrierBoundary = carried
      ? new Boundary(grid, carrier, GHOSTS, carried)
      : this.slidingBoundary;
    this.propertyBoundary = isNested(grid)
      ? new PropertySeams(grid)
      : new Boundary(grid, RULES.nearest);
    this.thinVelocityBoundary = new Boundary(grid, velocity, 1, midway);
    this.divergenceBoundary = present
      ? new Boundary(grid, velocity, 1, present)
      : this.thinVelocityBoundary;
    this.pressureBoundary = new Boundary(grid, RULES.pressure, 1);
    if (isNested(grid)) {
      this.seams = new VelocitySeams(grid);
      this.reflux = new Reflux(grid);
      this.shares = new StressShares(grid);
    }
    this.inertia = this.shares?.inertia ?? this.density;
  }

  /** Fills a velocity's ghosts, at the seams and by the rule for the domain's `sides`. */
  fillVelocity(velocity: Field, sides: Boundary): void {
    if (this.seams) this.seams.fill(velocity, sides);
    else sides.fill(velocity);
  }

  /** The two f32 vectors that fit in the memory of an f64 vector. */
  vectorsIn(host: Field<8>): Field<4>[] {
    return [0, 3].map((skipped) => this.grid.overlay(host, skipped, 4, 3));
  }
}
