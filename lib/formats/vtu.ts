/** The cells of nested boxes as one VTK unstructured grid, a piece for each box. */
import type { BoxCells } from "../flow/sampling.ts";
import { bytesOf } from "../parallel/communicator.ts";
import { ACTIVE, attributes, CELL_ARRAYS, vtkHeader } from "./vtr.ts";

const VOXEL = 11;
const CORNERS = 8;

/** The bytes in each of a box's arrays, in the order of `arraysOf`. */
function sizesOf({ points, counted: { length: cells } }: BoxCells): number[] {
  const values = CELL_ARRAYS.map(([, width]) => 8 * width * cells);
  return [...values, 24 * points, 4 * CORNERS * cells, 4 * cells, cells];
}

function* arraysOf({ counted, read }: BoxCells): Generator<ArrayBufferView> {
  const fields = read(), { faces: [x, y, all], planes: [start, end] } = fields;
  for (const [name, width] of CELL_ARRAYS) {
    const values = fields[name], kept = new Float64Array(width * counted.length);
    for (let at = 0; at < kept.length; at++) {
      kept[at] = values[width * counted[Math.floor(at / width)] + at % width];
    }
    yield kept;
  }
  const z = all.subarray(start, end + 1), row = x.length, plane = row * y.length;
  const points = new Float64Array(3 * plane * z.length);
  for (let point = 0; 3 * point < points.length; point++) {
    points[3 * point] = x[point % row];
    points[3 * point + 1] = y[Math.floor(point / row) % y.length];
    points[3 * point + 2] = z[Math.floor(point / plane)];
  }
  yield points;
  const corners = new Int32Array(CORNERS * counted.length);
  counted.forEach((cell, at) => {
    const rows = Math.floor(cell / (row - 1)), planes = Math.floor(rows / (y.length - 1));
    const first = cell + rows + planes * row;
    for (let corner = 0; corner < CORNERS; corner++) {
      corners[CORNERS * at + corner] = first + (corner & 1) + (corner >> 1 & 1) * row +
        (corner >> 2) * plane;
    }
  });
  yield corners;
  yield counted.map((_, at) => CORNERS * (at + 1));
  yield new Uint8Array(counted.length).fill(VOXEL);
}

/** A `.vtu` file of this rank's cells. Only one box's values are in memory at a time. */
export function* encodeVtu(boxes: readonly BoxCells[]): Generator<string | Uint8Array> {
  let offset = 0;
  const pieces = boxes.map((box) => {
    const [velocity, pressure, indicator, points, corners, ends, types] = [
      ...CELL_ARRAYS.map(([name, width]) => attributes(name, width)),
      attributes("points", 3),
      'type="Int32" Name="connectivity"',
      'type="Int32" Name="offsets"',
      'type="UInt8" Name="types"',
    ].map((described, at) => {
      const array = `<DataArray ${described} format="appended" offset="${offset}"/>`;
      offset += 8 + sizesOf(box)[at];
      return array;
    });
    return [
      `<Piece NumberOfPoints="${box.points}" NumberOfCells="${box.counted.length}">`,
      ...[`<CellData ${ACTIVE}>`, velocity, pressure, indicator, "</CellData>"],
      ...["<Points>", points, "</Points>", "<Cells>", corners, ends, types, "</Cells>", "</Piece>"],
    ].join("\n");
  });
  yield [vtkHeader("UnstructuredGrid"), "<UnstructuredGrid>", ...pieces, "</UnstructuredGrid>"]
    .join("\n");
  yield '\n<AppendedData encoding="raw">_';
  for (const box of boxes) {
    for (const array of arraysOf(box)) {
      yield* [bytesOf(BigUint64Array.of(BigInt(array.byteLength))), bytesOf(array)];
    }
  }
  yield "\n</AppendedData>\n</VTKFile>\n";
}

/** A `.pvtu` file, which joins the ranks' files. */
export function encodePvtu(files: string[]): string {
  return [
    vtkHeader("PUnstructuredGrid"),
    '<PUnstructuredGrid GhostLevel="0">',
    `<PCellData ${ACTIVE}>`,
    ...CELL_ARRAYS.map(([name, width]) => `<PDataArray ${attributes(name, width)}/>`),
    "</PCellData>",
    `<PPoints><PDataArray ${attributes("points", 3)}/></PPoints>`,
    ...files.map((file) => `<Piece Source="${file}"/>`),
    "</PUnstructuredGrid>\n</VTKFile>\n",
  ].join("\n");
}
