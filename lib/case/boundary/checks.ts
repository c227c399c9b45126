/** What is wrong with the faces of a case although each of their keys is right. */
import { describeNetFlux } from "../../flow/inflow/net_flux.ts";
import { type Face, INFLOW_VARIABLES, velocityFormulas } from "./faces.ts";
import { compileFormula, type Formula } from "../formula.ts";
import type { GivenCase } from "../schema.ts";

type Faults = Generator<string>;

const AXES = ["x", "y", "z"] as const;
/** The types of face that can have each key. */
const OWNERS = {
  contact_angle: ["wall", "slip"],
  slip_length: ["wall"],
  pressure: ["open"],
  disperse: ["inflow"],
};
/** The samples of an inflow's flux: along each side of its face, and in time. */
const FACE_SAMPLES = 128;
const TIME_SAMPLES = 7;
/** Of all that crosses the faces. It allows for coarse samples; the run itself is stricter. */
const MOST_NET_FLUX = 0.2;

function* checkVelocity(face: Face, axis: number): Faults {
  const { type, velocity, velocity_formula: formulas } = face;
  const moves = formulas !== undefined || velocity.some((part) => part !== 0);
  if (type === "inflow") {
    if (!moves) yield `an "inflow" needs a velocity: { type = "inflow", velocity = [...] }`;
  } else if (type !== "wall" && moves) {
    yield `only a "wall" can have a velocity, or an "inflow", and this face is "${type}"`;
  } else if (formulas) {
    yield `a wall's velocity is three numbers; only an "inflow" can have formulas`;
  } else if (velocity[axis] !== 0) {
    yield `a wall moves only in its own plane, but its velocity has a normal part of ` +
      `${velocity[axis]}; fluid enters through an "inflow"`;
  }
}

function* checkFace(face: Face, axis: number, { prescribed }: GivenCase): Faults {
  yield* checkVelocity(face, axis);
  for (const [key, types] of Object.entries(OWNERS)) {
    if (face[key as keyof typeof OWNERS] === undefined || types.includes(face.type)) continue;
    const owners = types.map((type) => `"${type}"`).join(" or ");
    yield `${key} belongs to a face of type ${owners}, and this face is "${face.type}"`;
  }
  if (face.contact_angle && face.contact_angle.receding > face.contact_angle.advancing) {
    yield "the receding contact_angle must not be greater than the advancing one";
  }
  if (prescribed && (face.type === "inflow" || face.pressure || face.slip_length)) {
    yield "with [prescribed] no flow is solved, so an inflow, a pressure or a slip_length " +
      "would have no effect";
  }
}

export function* checkFaces(setup: GivenCase): Faults {
  for (const [axis, name] of AXES.entries()) {
    const [low, high] = setup.boundary[name];
    if ((low.type === "periodic") !== (high.type === "periodic")) {
      yield `boundary.${name}: "periodic" must be on both faces or on neither`;
    }
    for (const face of [low, high]) {
      for (const fault of checkFace(face, axis, setup)) yield `boundary.${name}: ${fault}`;
    }
  }
}

interface Inlet {
  axis: number;
  side: number;
  normalVelocity: Formula;
}

/** The volume that enters in unit time, less what leaves; and the two added. */
function sampleFlux(inlets: Inlet[], { min, max }: GivenCase["domain"], time: number): number[] {
  let [net, gross] = [0, 0];
  const step = min.map((low, axis) => (max[axis] - low) / FACE_SAMPLES);
  for (const { axis, side, normalVelocity } of inlets) {
    const [a, b] = [(axis + 1) % 3, (axis + 2) % 3], point = [...side ? max : min];
    for (let sample = 0; sample < FACE_SAMPLES * FACE_SAMPLES; sample++) {
      point[a] = min[a] + (sample % FACE_SAMPLES + 0.5) * step[a];
      point[b] = min[b] + (Math.floor(sample / FACE_SAMPLES) + 0.5) * step[b];
      const flux = (side ? -1 : 1) * normalVelocity(...point, time) * step[a] * step[b];
      net += flux;
      gross += Math.abs(flux);
    }
  }
  return [net, gross];
}

export async function findNetFlux({ boundary, domain, time }: GivenCase): Promise<string[]> {
  const faces = AXES.flatMap((name, axis) =>
    boundary[name].map((face, side) => ({ face, axis, side }))
  );
  if (faces.some(({ face }) => face.type === "open")) return [];
  const inlets: Inlet[] = [];
  for (const { face, axis, side } of faces.filter(({ face }) => face.type === "inflow")) {
    const normalVelocity = await compileFormula(velocityFormulas(face)[axis], INFLOW_VARIABLES);
    inlets.push({ axis, side, normalVelocity });
  }
  const samples = Array.from({ length: TIME_SAMPLES + 1 }, (_, index) => {
    const at = time.end * index / TIME_SAMPLES, [net, gross] = sampleFlux(inlets, domain, at);
    return { at, net, gross };
  });
  const scale = Math.max(...samples.map(({ gross }) => gross));
  const first = samples.find(({ net }) => Math.abs(net) > MOST_NET_FLUX * scale);
  return first ? [describeNetFlux(first.net, first.at)] : [];
}
