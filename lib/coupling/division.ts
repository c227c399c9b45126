/** Splits the spreading of one body among the ranks whose slabs it reaches. */
import type { Communicator, Message } from "../parallel/communicator.ts";
import type { Division } from "./patch.ts";
import type { Planes } from "./tiling.ts";

function holds(planes: Planes | undefined, plane: number): boolean {
  return planes !== undefined && plane >= planes[0] && plane < planes[1];
}

/**
 * Each rank spreads its `shares` of a patch's planes, and gets the others that it `needs` from the
 * first rank that has them. Undefined if some plane is nobody's, as beyond an open face.
 */
export function divide(
  ranks: Communicator,
  shares: (Planes | undefined)[],
  needs: (share: Planes) => Planes,
): Division | undefined {
  const trades = shares.flatMap((share, to) => {
    if (!share) return [];
    const [start, end] = needs(share);
    return Array.from({ length: end - start }, (_, index) => start + index)
      .filter((plane) => !holds(share, plane))
      .map((plane) => ({ plane, to, from: shares.findIndex((other) => holds(other, plane)) }));
  });
  if (trades.some(({ from }) => from < 0)) return undefined;
  return {
    own: shares[ranks.rank]!,
    trade(nodesOfPlane) {
      const messages = (self: "from" | "to", peer: "from" | "to"): Message[] =>
        trades.filter((trade) => trade[self] === ranks.rank)
          .map((trade) => ({ peer: trade[peer], bytes: nodesOfPlane(trade.plane) }));
      ranks.exchange(messages("from", "to"), messages("to", "from"));
    },
  };
}
