/** Brings to each rank the planes that it reads in boxes which every rank stores whole. */
import type { Message } from "../parallel/communicator.ts";
import type { Field, Grid } from "./grid.ts";

/** A rank reads these planes of a box, which may be ghosts. */
export interface Need {
  rank: number;
  box: Grid;
  start: number;
  end: number;
}

/** Planes from `start` on, to a peer or from it. */
interface Run {
  peer: number;
  box: Grid;
  start: number;
  count: number;
}

/** Ghosts belong to the rank with the nearest plane. */
export function ownerOf({ cuts, extents }: Grid, plane: number): number {
  const nearest = Math.max(0, Math.min(extents[2] - 1, plane));
  return cuts.findLastIndex((cut) => cut <= nearest);
}

/** Adds a plane to the last run, if it follows on. */
function append(runs: Run[], peer: number, box: Grid, plane: number): void {
  const last = runs.at(-1);
  if (last?.peer === peer && last.box === box && last.start + last.count === plane) last.count++;
  else runs.push({ peer, box, start: plane, count: 1 });
}

export class PlaneExchange {
  private readonly sent: Run[] = [];
  private readonly received: Run[] = [];
  /** By a field's address and shape. */
  private readonly messages = new Map<string, [Message[], Message[]]>();

  /** Every rank must list the same needs. */
  constructor(private readonly grid: Grid, needs: Need[]) {
    const { rank: own } = grid.team.ranks;
    needs.sort((a, b) => a.rank - b.rank || a.box.first - b.box.first || a.start - b.start);
    let done = -Infinity;
    needs.forEach(({ rank, box, start, end }, at) => {
      if (needs[at - 1]?.rank !== rank || needs[at - 1].box !== box) done = -Infinity;
      for (let plane = Math.max(start, done); plane < end; plane++) {
        const owner = ownerOf(box, plane);
        if (owner === own && rank !== own) append(this.sent, rank, box, plane);
        if (rank === own && owner !== own) append(this.received, owner, box, plane);
      }
      done = Math.max(done, end);
    });
  }

  run(field: Field): void {
    const { grid, sent, received, messages } = this;
    if (sent.length + received.length === 0) return;
    const name = `${field.address} ${field.bytes} ${field.components}`;
    if (!messages.has(name)) {
      messages.set(name, [this.messagesOf(field, sent), this.messagesOf(field, received)]);
    }
    grid.team.ranks.exchange(...messages.get(name)!);
  }

  private messagesOf(field: Field, runs: Run[]): Message[] {
    return runs.flatMap(({ peer, box, start, count }) =>
      Array.from({ length: field.components }, (_, component) => (
        { peer, bytes: box.planeBytes(box.component(field, component), start, count) }
      ))
    );
  }
}
