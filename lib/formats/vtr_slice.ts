/** Reads one plane of the fields that a run wrote, without loading the whole file. */
import { dirname, join } from "node:path";
import { InputError } from "../std/errors.ts";
import { causeOf, isSystemError, readInput } from "../std/files.ts";

/** Values at the centres of a plane's cells. Of its two axes, the first runs fastest. */
export interface FieldSlice {
  centres: [number[], number[]];
  /** Three values a cell. */
  velocity: Float64Array;
  pressure: Float64Array;
}

const LONGEST_HEADER = 8192;
const DATA_MARK = '<AppendedData encoding="raw">_';
const SIZE_BYTES = 8;

/** A `.vtr` file: some planes of z. */
class Piece {
  readonly centres: number[][];
  readonly #offsets = new Map<string, number>();

  constructor(private readonly path: string) {
    const header = new TextDecoder("latin1").decode(this.#bytes(0, LONGEST_HEADER));
    const extent = /<Piece Extent="([\d ]+)"/.exec(header)?.[1].split(" ").map(Number);
    if (!extent || !header.includes(DATA_MARK)) throw this.#damaged();
    const start = header.indexOf(DATA_MARK) + DATA_MARK.length + SIZE_BYTES;
    for (const [, name, offset] of header.matchAll(/"Float64" Name="(\w+)"[^>]*offset="(\d+)"/g)) {
      this.#offsets.set(name, start + Number(offset));
    }
    this.centres = [..."xyz"].map((name, axis) => {
      const faces = this.read(name, 0, extent[2 * axis + 1] - extent[2 * axis] + 1);
      return Array.from(faces.subarray(1), (face, index) => (face + faces[index]) / 2);
    });
  }

  read(name: string, first: number, count: number): Float64Array {
    const offset = this.#offsets.get(name);
    const bytes = offset === undefined ? undefined : this.#bytes(offset + 8 * first, 8 * count);
    if (bytes?.length !== 8 * count) throw this.#damaged();
    return new Float64Array(bytes.buffer, 0, count);
  }

  /** Fewer at the end of the file. */
  #bytes(from: number, count: number): Uint8Array {
    try {
      using file = Deno.openSync(this.path);
      const bytes = new Uint8Array(Math.max(0, Math.min(count, file.statSync().size - from)));
      file.seekSync(from, Deno.SeekMode.Start);
      for (let done = 0; done < bytes.length;) done += file.readSync(bytes.subarray(done)) ?? count;
      return bytes;
    } catch (error) {
      if (!isSystemError(error)) throw error;
      throw new InputError(`Cannot read ${this.path}: ${causeOf(error)}`);
    }
  }

  #damaged(): InputError {
    return new InputError(`${this.path} is damaged, or was saved again by another program`);
  }
}

function openPieces(path: string): Piece[] {
  if (!path.endsWith(".pvtr")) return [new Piece(path)];
  const sources = [...new TextDecoder().decode(readInput(path)).matchAll(/Source="([^"]*)"/g)];
  if (sources.length === 0) throw new InputError(`${path} is damaged: it names no piece`);
  return sources.map(([, file]) => new Piece(join(dirname(path), file)));
}

/** The two centres round a coordinate, and the weight of the second. Beyond the ends, the last. */
export function bracket(centres: number[], at: number): [number, number, number] {
  const above = centres.findIndex((centre) => centre > at);
  if (above <= 0) return above === 0 ? [0, 0, 0] : [centres.length - 1, centres.length - 1, 0];
  return [above - 1, above, (at - centres[above - 1]) / (centres[above] - centres[above - 1])];
}

/** The fields of a `.vtr` or `.pvtr` file where coordinate `axis` equals `level`. */
export function readFieldSlice(path: string, axis: number, level: number): FieldSlice {
  const pieces = openPieces(path);
  const planes = pieces.flatMap((piece) => piece.centres[2].map((z, k) => ({ piece, k, z })));
  const centres = [pieces[0].centres[0], pieces[0].centres[1], planes.map(({ z }) => z)];
  const [below, above, share] = bracket(centres[axis], level);
  const [is, js, ks] = centres.map((along, other) =>
    other === axis ? [...new Set([below, above])] : along.map((_, index) => index)
  );
  const [right, up] = [0, 1, 2].filter((other) => other !== axis);
  const [nx, ny] = centres.map(({ length }) => length), columns = centres[right].length;
  const gather = (name: string, width: number): Float64Array => {
    const values = new Float64Array(width * columns * centres[up].length);
    for (const k of ks) {
      const first = (planes[k].k * ny + js[0]) * nx;
      const rows = planes[k].piece.read(name, width * first, width * nx * js.length);
      for (const j of js) {
        for (const i of is) {
          const cell = [i, j, k], weight = cell[axis] === below ? 1 - share : share;
          const [to, from] = [cell[up] * columns + cell[right], (j - js[0]) * nx + i];
          for (let c = 0; c < width; c++) values[width * to + c] += weight * rows[width * from + c];
        }
      }
    }
    return values;
  };
  return {
    centres: [centres[right], centres[up]],
    velocity: gather("velocity", 3),
    pressure: gather("pressure", 1),
  };
}
