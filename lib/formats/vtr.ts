/** Fields as VTK rectilinear grids, for which vtk.js has no writer. */
import { bytesOf } from "../parallel/communicator.ts";
import type { Fields } from "../flow/sampling.ts";

type Planes = Fields["planes"];

export const CELL_ARRAYS = [["velocity", 3], ["pressure", 1], ["indicator", 1]] as const;
export const ACTIVE = 'Scalars="indicator" Vectors="velocity"';
const AXES = ["x", "y", "z"];

export function vtkHeader(type: string): string {
  return '<?xml version="1.0"?>\n' +
    `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">`;
}

function extent({ faces }: Fields, [start, end]: Planes): string {
  return `0 ${faces[0].length - 1} 0 ${faces[1].length - 1} ${start} ${end}`;
}

export function attributes(name: string, width: number): string {
  return `type="Float64" Name="${name}" NumberOfComponents="${width}"`;
}

/** A `.vtr` file of this rank's planes. The arrays follow the XML raw, and are not copied. */
export function encodeVtr(fields: Fields): (string | Uint8Array)[] {
  const [x, y, z] = fields.faces;
  const faces = [x, y, z.subarray(fields.planes[0], fields.planes[1] + 1)];
  const blocks: Uint8Array[] = [];
  const append = (name: string, width: number, values: Float64Array): string => {
    const offset = blocks.reduce((sum, block) => sum + block.length, 0);
    blocks.push(bytesOf(BigUint64Array.of(BigInt(values.byteLength))), bytesOf(values));
    return `<DataArray ${attributes(name, width)} format="appended" offset="${offset}"/>`;
  };
  const xml = [
    vtkHeader("RectilinearGrid"),
    `<RectilinearGrid WholeExtent="${extent(fields, fields.planes)}">`,
    `<Piece Extent="${extent(fields, fields.planes)}">`,
    `<CellData ${ACTIVE}>`,
    ...CELL_ARRAYS.map(([name, width]) => append(name, width, fields[name])),
    "</CellData>\n<Coordinates>",
    ...AXES.map((name, axis) => append(name, 1, faces[axis])),
    "</Coordinates>\n</Piece>\n</RectilinearGrid>",
    '<AppendedData encoding="raw">_',
  ];
  return [xml.join("\n"), ...blocks, "\n</AppendedData>\n</VTKFile>\n"];
}

/** A `.pvtr` file, which joins the ranks' pieces into one grid. */
export function encodePvtr(fields: Fields, pieces: { file: string; planes: Planes }[]): string {
  const whole = extent(fields, [0, fields.faces[2].length - 1]);
  return [
    vtkHeader("PRectilinearGrid"),
    `<PRectilinearGrid WholeExtent="${whole}" GhostLevel="0">`,
    `<PCellData ${ACTIVE}>`,
    ...CELL_ARRAYS.map(([name, width]) => `<PDataArray ${attributes(name, width)}/>`),
    "</PCellData>\n<PCoordinates>",
    ...AXES.map((name) => `<PDataArray ${attributes(name, 1)}/>`),
    "</PCoordinates>",
    ...pieces.map(({ file, planes }) =>
      `<Piece Extent="${extent(fields, planes)}" Source="${file}"/>`
    ),
    "</PRectilinearGrid>\n</VTKFile>\n",
  ].join("\n");
}
