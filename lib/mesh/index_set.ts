import { enlarged } from "./enlarged.ts";

/** Indices below some limit, each held once, in the order they came. */
export class IndexSet {
  /** Those added while it is walked are met too. */
  members: number[] = [];
  private held = new Uint8Array(0);

  add(index: number): void {
    if (index >= this.held.length) this.held = enlarged(this.held, 2 * index + 2);
    if (this.held[index]) return;
    this.held[index] = 1;
    this.members.push(index);
  }

  has(index: number): boolean {
    return index < this.held.length && this.held[index] === 1;
  }

  /** Empties the set, and returns what it held. */
  drain(): number[] {
    const { members } = this;
    for (const index of members) this.held[index] = 0;
    this.members = [];
    return members;
  }
}
