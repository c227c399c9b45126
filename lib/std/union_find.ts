/** Items 0, 1, … that are gathered into groups by joining pairs (union–find). */
export class Groups {
  readonly #parents: Int32Array;

  constructor(count: number) {
    this.#parents = new Int32Array(count);
    for (let item = 0; item < count; item++) this.#parents[item] = item;
  }

  /** The lowest item of the same group. */
  find(item: number): number {
    const parents = this.#parents;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  /** Returns whether the two were apart. */
  join(a: number, b: number): boolean {
    const rootA = this.find(a), rootB = this.find(b);
    if (rootA < rootB) this.#parents[rootB] = rootA;
    else if (rootB < rootA) this.#parents[rootA] = rootB;
    return rootA !== rootB;
  }

  /** The items of each group, all in rising order. */
  list(): number[][] {
    return [...Map.groupBy(this.#parents.keys(), (item) => this.find(item)).values()];
  }
}
