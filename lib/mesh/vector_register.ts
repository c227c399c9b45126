/** A vector that is overwritten in place, so that hot loops read as geometry and allocate nothing. */
export class Register {
  // Fractions from the start, so that the engine stores the fields as doubles.
  x = 0.5;
  y = 0.5;
  z = 0.5;

  set(x: number, y: number, z: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  /** Vector `index` of a flat array. */
  load(values: Float64Array, index: number): this {
    return this.set(values[3 * index], values[3 * index + 1], values[3 * index + 2]);
  }

  store(values: Float64Array, index: number): void {
    values[3 * index] = this.x;
    values[3 * index + 1] = this.y;
    values[3 * index + 2] = this.z;
  }

  /** From a point to vertex `to`. */
  toward(from: Register, positions: Float64Array, to: number): this {
    const i = 3 * to;
    return this.set(positions[i] - from.x, positions[i + 1] - from.y, positions[i + 2] - from.z);
  }

  /** From one vertex to another. */
  edge(p: Float64Array, from: number, to: number): this {
    const i = 3 * from, j = 3 * to;
    return this.set(p[j] - p[i], p[j + 1] - p[i + 1], p[j + 2] - p[i + 2]);
  }

  copy(a: Register): this {
    return this.set(a.x, a.y, a.z);
  }

  difference(a: Register, b: Register): this {
    return this.set(a.x - b.x, a.y - b.y, a.z - b.z);
  }

  cross(a: Register, b: Register): this {
    return this.set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  }

  addScaled(a: Register, factor: number): this {
    return this.set(this.x + factor * a.x, this.y + factor * a.y, this.z + factor * a.z);
  }

  scale(factor: number): this {
    return this.set(factor * this.x, factor * this.y, factor * this.z);
  }

  /** To length 1; a zero vector stays zero. */
  normalize(): this {
    const length = this.length();
    return this.scale(length > 0 ? 1 / length : 0);
  }

  dot(a: Register): number {
    return this.x * a.x + this.y * a.y + this.z * a.z;
  }

  squared(): number {
    return this.x * this.x + this.y * this.y + this.z * this.z;
  }

  length(): number {
    return Math.sqrt(this.squared());
  }
}
