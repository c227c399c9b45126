/** Moves, cuts and joins the meshes of a picture, with the values at their vertices. */
import { combine, extract } from "../../mesh/components.ts";
import { opposites } from "../../mesh/connectivity.ts";
import { clip, type Plane } from "../../mesh/ends/clip.ts";
import type { Surface } from "../../mesh/surface.ts";
import type { FrameBody } from "../content.ts";

type Name = "speed" | "coverage";

/** A body on another mesh, with those values that it has. */
function remade(
  body: FrameBody,
  { positions, triangles }: Surface,
  valuesOf: (name: Name) => ArrayLike<number>,
): FrameBody {
  return {
    id: body.id,
    positions,
    triangles,
    ...body.speed && { speed: valuesOf("speed") },
    ...body.coverage && { coverage: valuesOf("coverage") },
  };
}

/** Without the vertices that no triangle uses. */
function compacted(body: FrameBody): FrameBody {
  const all = new Int32Array(body.triangles.length / 3).map((_, triangle) => triangle);
  const { surface, sources } = extract(
    body,
    all,
    new Int32Array(body.positions.length / 3).fill(-1),
  );
  return remade(body, surface, (name) => Float64Array.from(sources, (v) => body[name]![v]));
}

export function shifted(body: FrameBody, axis: number, by: number): FrameBody {
  return { ...body, positions: body.positions.map((at, i) => i % 3 === axis ? at + by : at) };
}

export function reflected(body: FrameBody, axis: number, place: number): FrameBody {
  const positions = body.positions.map((at, i) => i % 3 === axis ? 2 * place - at : at);
  return { ...body, positions, triangles: body.triangles.toReversed() };
}

export function clipped(body: FrameBody, plane: Plane): FrameBody {
  // A value is cut as a coordinate in the plane would be.
  const spare = (plane.axis + 1) % 3;
  return compacted(remade(body, clip(body, plane), (name) => {
    const positions = body.positions.map((at, i) => i % 3 === spare ? body[name]![i / 3 | 0] : at);
    return clip({ ...body, positions }, plane).positions.filter((_, i) => i % 3 === spare);
  }));
}

/** One mesh of all, in which the vertices of their boundaries are one if they are within `reach`. */
export function joined(pieces: FrameBody[], reach: number): FrameBody {
  const mesh = combine(pieces), { positions, triangles } = mesh;
  const same = new Int32Array(positions.length / 3).map((_, vertex) => vertex);
  const found = new Map<string, number>();
  opposites(mesh).forEach((across, h) => {
    if (across >= 0) return;
    const vertex = triangles[h];
    const key = `${[0, 1, 2].map((k) => Math.round(positions[3 * vertex + k] / reach))}`;
    found.set(key, same[vertex] = found.get(key) ?? vertex);
  });
  return compacted(remade(
    pieces[0],
    { positions, triangles: triangles.map((vertex) => same[vertex]) },
    (name) => pieces.flatMap((piece) => Array.from(piece[name]!)),
  ));
}
