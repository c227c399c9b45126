/** A surface on a team's heap, for the kernels of `assembly/mesh`. */
import * as kernels from "../kernels/generated/calls.ts";
import * as layouts from "../kernels/generated/layouts.ts";
import type { Span, Team } from "../parallel/team.ts";
import { completeNormals } from "./ends/normals.ts";
import type { Surface } from "./surface.ts";

/** The vertices [first, end) of a surface, and all the triangles that have one of them, in order. */
export interface Share {
  first: number;
  end: number;
  triangles: Int32Array;
}

/** Values on the heap, and their address. */
export interface Stored {
  address: number;
  values: Float64Array;
}

/** It lives on the heap, so make it within a scope. Each thread works on whole shares. */
export class Sheet {
  /** Its positions are those on the heap. */
  readonly surface: Surface;
  /** The address of the kernels' `Sheet` of each share. */
  readonly sheets: number;
  readonly span: Span;
  private readonly vertices: number;

  constructor(readonly team: Team, surface: Surface, shares?: Share[]) {
    const end = this.vertices = surface.positions.length / 3;
    const { address: positions, values } = this.store(surface.positions);
    this.surface = { ...surface, positions: values };
    shares ??= [{ first: 0, end, triangles: surface.triangles }];
    this.span = { start: 0, end: shares.length, cost: shares.length > 1 ? 8 * end : 0 };
    this.sheets = team.heap.store(layouts.Sheet.pack(shares.map(({ first, end, triangles }) => (
      { positions, first, end, triangles: team.heap.store(triangles), count: triangles.length / 3 }
    ))));
  }

  /** Does some work on a surface, and frees the heap again. */
  static use<T>(team: Team, surface: Surface, work: (sheet: Sheet) => T): T {
    return team.heap.scoped(() => work(new Sheet(team, surface)));
  }

  /** Room for so many values a vertex. */
  reserve(width: number): Stored {
    const { heap } = this.team, address = heap.reserve(8 * width * this.vertices);
    return { address, values: heap.doubles(address, width * this.vertices) };
  }

  store(given: Float64Array): Stored {
    const { heap } = this.team, address = heap.store(given);
    return { address, values: heap.doubles(address, given.length) };
  }

  /** Sets the unit normals at the vertices. */
  findNormals({ address, values }: Stored): void {
    const { team, span, sheets, surface } = this;
    kernels.sumNormals(team, span, { sheets, normals: address });
    if (surface.ends) completeNormals(surface, values);
    else kernels.normalize(team, span, { sheets, vectors: address });
  }
}
