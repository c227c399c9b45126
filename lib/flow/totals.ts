import type { Flow } from "./flow.ts";
import { measureMomentum, measureMotion } from "./integrals.ts";
import { type FaceLoad, faceLoads } from "./wall_forces.ts";

/** The sums over a flow that several readers want at one time. Each is taken when first asked for. */
export class FlowTotals {
  #motion?: ReturnType<typeof measureMotion>;
  #momentum?: ReturnType<typeof measureMomentum>;
  #loads?: FaceLoad[];

  constructor(private readonly flow: Flow) {}

  get motion(): ReturnType<typeof measureMotion> {
    return this.#motion ??= measureMotion(this.flow);
  }

  get momentum(): ReturnType<typeof measureMomentum> {
    return this.#momentum ??= measureMomentum(this.flow);
  }

  get loads(): readonly FaceLoad[] {
    return this.#loads ??= faceLoads(this.flow);
  }
}
