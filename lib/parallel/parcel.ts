/** Plain data as bytes, to the bit. Typed arrays are copied whole, after the rest. */
import { Deserializer, Serializer } from "node:v8";
import { bytesOf } from "./communicator.ts";

const ARRAY_TYPES = [Uint8Array, Int32Array, Float64Array];
/** The length of the rest comes first, as a u32. */
const HEADER = 8;

/** Each part starts on a whole word: shared memory is otherwise copied byte by byte. */
function padded(bytes: number): number {
  return 8 * Math.ceil(bytes / 8);
}

/** The hook of Node's serializers that its type declarations leave out. */
interface HostObjects {
  _setTreatArrayBufferViewsAsHostObjects(flag: boolean): void;
}

export class Parcel extends Serializer {
  private readonly arrays: Uint8Array[] = [];
  private readonly rest: Uint8Array;
  private arrayBytes = 0;

  constructor(value: unknown) {
    super();
    (this as unknown as HostObjects)._setTreatArrayBufferViewsAsHostObjects(true);
    this.writeHeader();
    this.writeValue(value);
    this.rest = this.releaseBuffer();
  }

  get byteLength(): number {
    return HEADER + padded(this.rest.length) + this.arrayBytes;
  }

  /** Writes into `bytes`, and returns them. */
  write(bytes: Uint8Array = new Uint8Array(this.byteLength)): Uint8Array {
    let at = 0;
    for (const part of [bytesOf(Uint32Array.of(this.rest.length)), this.rest, ...this.arrays]) {
      bytes.set(part, at);
      at += padded(part.length);
    }
    return bytes;
  }

  _writeHostObject(array: Float64Array): void {
    const type = ARRAY_TYPES.findIndex((Type) => array instanceof Type);
    if (type < 0) throw new TypeError(`A parcel cannot hold a ${array.constructor.name}`);
    this.writeUint32(type);
    this.writeUint32(array.length);
    this.arrays.push(bytesOf(array));
    this.arrayBytes += padded(array.byteLength);
  }
}

class Unpacker extends Deserializer {
  constructor(rest: Uint8Array, private arrays: Uint8Array) {
    super(rest);
  }

  _readHostObject(): ArrayBufferView {
    const array = new ARRAY_TYPES[this.readUint32()](this.readUint32());
    bytesOf(array).set(this.arrays.subarray(0, array.byteLength));
    this.arrays = this.arrays.subarray(padded(array.byteLength));
    return array;
  }
}

/** A copy of what the parcel at the start of `bytes` holds. */
export function unpack<T>(bytes: Uint8Array): T {
  const end = HEADER + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const unpacker = new Unpacker(bytes.slice(HEADER, end), bytes.subarray(padded(end)));
  unpacker.readHeader();
  return unpacker.readValue() as T;
}
