// Vectors that are overwritten in place, and lists of records. Scratch ones lie at fixed addresses
// (`memory.data`), so a kernel that uses them must run on its thread's own heap.

@unmanaged
@final
export class Vector {
  x: f64;
  y: f64;
  z: f64;

  @inline
  set(x: f64, y: f64, z: f64): Vector {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  @inline
  copy(a: Vector): Vector {
    return this.set(a.x, a.y, a.z);
  }

  @inline
  sum(a: Vector, b: Vector): Vector {
    return this.set(a.x + b.x, a.y + b.y, a.z + b.z);
  }

  @inline
  difference(a: Vector, b: Vector): Vector {
    return this.set(a.x - b.x, a.y - b.y, a.z - b.z);
  }

  @inline
  cross(a: Vector, b: Vector): Vector {
    return this.set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  }

  @inline
  addScaled(a: Vector, factor: f64): Vector {
    return this.set(this.x + factor * a.x, this.y + factor * a.y, this.z + factor * a.z);
  }

  @inline
  scale(factor: f64): Vector {
    return this.set(factor * this.x, factor * this.y, factor * this.z);
  }

  /** To length 1; a zero vector stays zero. */
  @inline
  normalize(): Vector {
    const length = this.length();
    return this.scale(length > 0 ? 1 / length : 0);
  }

  @inline
  dot(a: Vector): f64 {
    return this.x * a.x + this.y * a.y + this.z * a.z;
  }

  @inline
  squared(): f64 {
    return this.dot(this);
  }

  @inline
  length(): f64 {
    return sqrt(this.squared());
  }

  /** Whether the angle to `a` has a cosine above `cosine` (not negative). False for zero vectors. */
  @inline
  isAlong(a: Vector, cosine: f64): bool {
    const product = this.dot(a);
    return product > 0 && product * product > cosine * cosine * this.squared() * a.squared();
  }

  @inline
  part(axis: i32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * <usize> axis);
  }

  @inline
  setPart(axis: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + 8 * <usize> axis, value);
  }
}

// @inline
export function vectorAt(address: usize): Vector {
  return changetype<Vector>(address);
}

@unmanaged
@final
export class List<Record> {
  private start: usize;
  length: i32;

  /** Makes it an empty list at an address, with room for so many. Returns the address after it. */
  place(address: usize, most: i32): usize {
    this.start = address;
    this.length = 0;
    return address + 4 * <usize> most;
  }

  @inline
  at(index: i32): Record {
    return changetype<Record>(load<usize>(this.start + 4 * <usize> index));
  }

  @inline
  put(index: i32, record: Record): void {
    store<usize>(this.start + 4 * <usize> index, changetype<usize>(record));
  }

  @inline
  push(record: Record): void {
    this.put(this.length++, record);
  }
}
