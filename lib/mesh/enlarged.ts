/** A copy of `values` with room for `length`. */
export function enlarged<T extends Float64Array | Float32Array | Int32Array | Uint8Array>(
  values: T,
  length: number,
): T {
  const copy = new (values.constructor as new (length: number) => T)(length);
  copy.set(values);
  return copy;
}
