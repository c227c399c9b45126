/** A case's inflow faces: their formulas, the disperse phase that they let in, and the step that they allow. */
import type { Case } from "../../case/case.ts";
import { type Face, INFLOW_VARIABLES, velocityFormulas } from "../../case/boundary/faces.ts";
import { compileFormula, type Formula } from "../../case/formula.ts";
import {
  type GivenSpeed,
  type Inlet,
  MOST_TILES,
  onFace,
  tilesOfFace,
} from "../../flow/inflow/inlet.ts";
import { meansOver, type Tile } from "../../flow/inflow/means.ts";
import type { Ruler } from "../../grid/axis.ts";
import { InputError } from "../../std/errors.ts";
import { sum } from "../../std/sum.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { rulersOf } from "../domain.ts";
import { InflowStep } from "../../flow/inflow/step.ts";

export interface InflowFace extends Inlet {
  /** A function of x, y and z, negative where the disperse phase enters. */
  disperse?: Formula;
  /** The tiles of the face that have some of that part. */
  nozzle: Tile[];
}

/** The formula, made to refuse a value that is not finite. */
function checked(key: string, formula: Formula): Formula {
  return (x, y, z, time) => {
    const value = formula(x, y, z, time);
    if (Number.isFinite(value)) return value;
    const short = (number: number): number => Number(number.toPrecision(6));
    const when = time === undefined ? "" : ` and t = ${short(time)}`;
    throw new InputError(`${key}: it is ${value} at (${[x, y, z].map(short).join(", ")})${when}`);
  };
}

function needsOnly(text: string, variables: string[]): Promise<boolean> {
  return compileFormula(text, variables).then(() => true, (error) => {
    if (error instanceof InputError) return false;
    throw error;
  });
}

async function givenSpeed(key: string, text: string): Promise<GivenSpeed> {
  return {
    at: checked(key, await compileFormula(text, INFLOW_VARIABLES)),
    isSteady: await needsOnly(text, ["x", "y", "z"]),
    isUniform: await needsOnly(text, ["t"]),
  };
}

async function compileFace(
  rulers: Ruler[],
  axis: number,
  end: number,
  face: Face,
): Promise<InflowFace> {
  const key = `boundary.${"xyz"[axis]}[${end}]`;
  const velocity = await Promise.all(
    velocityFormulas(face).map((text, part) => givenSpeed(`${key}.velocity[${part}]`, text)),
  );
  if (face.disperse === undefined) return { axis, end, velocity, nozzle: [] };
  const disperse = checked(`${key}.disperse`, await compileFormula(face.disperse, ["x", "y", "z"]));
  const tiles = tilesOfFace(rulers, axis, MOST_TILES.steady);
  const isWithin = onFace(rulers, { axis, end }, (x, y, z) => +(disperse(x, y, z) < 0), 0);
  const shares = meansOver(isWithin, tiles), nozzle = tiles.filter((_, at) => shares[at] > 0);
  if (nozzle.length > 0) return { axis, end, velocity, disperse, nozzle };
  throw new InputError(
    `${key}.disperse: it is negative nowhere on the face, or only on far less than a cell`,
  );
}

export class Inflow {
  readonly step: InflowStep;
  private readonly steadyFluxes: number[] = [];
  private readonly steadyTotals: number[] = [];

  private constructor(
    setup: Case,
    private readonly rulers: Ruler[],
    /** In the order x, y, z, and low before high. */
    readonly faces: InflowFace[],
  ) {
    const probes = faces.map((face) => ({ inlet: face, also: face.nozzle }));
    this.step = new InflowStep(setup.time, rulers, probes);
  }

  /** None if no face is an inflow. */
  static async of(setup: Case): Promise<Inflow | undefined> {
    const rulers = rulersOf(setup), faces: InflowFace[] = [];
    for (const [axis, name] of (["x", "y", "z"] as const).entries()) {
      for (const [end, face] of setup.boundary[name].entries()) {
        if (face.type === "inflow") faces.push(await compileFace(rulers, axis, end, face));
      }
    }
    return faces.length > 0 ? new Inflow(setup, rulers, faces) : undefined;
  }

  /** What a face's formulas give at a point. */
  velocityAt({ velocity }: InflowFace, [x, y, z]: Vec3, time: number): Vec3 {
    return velocity.map(({ at }) => at(x, y, z, time)) as Vec3;
  }

  /** The volume of the disperse phase that enters by each of `faces` in unit time. */
  disperseFluxes(time: number): number[] {
    return this.faces.map((face, index) => {
      if (!face.velocity[face.axis].isSteady) return this.disperseFlux(face, time);
      return this.steadyFluxes[index] ??= this.disperseFlux(face, time);
    });
  }

  /** The same, of both phases together. */
  fluxes(time: number): number[] {
    return this.faces.map((face, index) => {
      const { at, isSteady } = face.velocity[face.axis];
      const flux = (most: number): number =>
        this.fluxOver(face, tilesOfFace(this.rulers, face.axis, most), at, time);
      return isSteady
        ? this.steadyTotals[index] ??= flux(MOST_TILES.steady)
        : flux(MOST_TILES.unsteady);
    });
  }

  private fluxOver(face: InflowFace, tiles: Tile[], speed: GivenSpeed["at"], time: number): number {
    const means = meansOver(onFace(this.rulers, face, speed, time), tiles);
    return (face.end ? -4 : 4) * tiles[0].halfA * tiles[0].halfB * sum(means);
  }

  private disperseFlux(face: InflowFace, time: number): number {
    const { disperse, nozzle, axis } = face, { at } = face.velocity[axis];
    if (!disperse) return 0;
    const within: GivenSpeed["at"] = (x, y, z, t) => disperse(x, y, z) < 0 ? at(x, y, z, t) : 0;
    return this.fluxOver(face, nozzle, within, time);
  }
}
