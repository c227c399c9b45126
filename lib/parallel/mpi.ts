/** The life of an MPI job: it starts, shares out each node's cores, and ends on all ranks at once. */
import { exitCodeOf, InputError, RunError } from "../std/errors.ts";
import { type Communicator, gatherJson, type Message } from "./communicator.ts";
import { ownLimits, shareOfMemory } from "./memory_limit.ts";
import { Channel, nap } from "./mpi_channel.ts";
import {
  describeMismatch,
  findLauncher,
  type Library,
  loadLibrary,
  textFrom,
} from "./mpi_library.ts";

/** One rank's part of a job. `cores` is how many threads it can run without crowding others. */
export type Job = (ranks: Communicator, cores: number) => void | Promise<void>;

/** How a rank's part went. */
interface Outcome {
  failure?: { message: string; exitCode: number };
  /** Whether it left messages under way, after which MPI cannot be finalized. */
  stranded: boolean;
}

/** Longer than the waits of a step. A core that naps is slow to wake, and holds up all the rest. */
const SPIN_MILLISECONDS = 20;
const CROWDED_SPIN_MILLISECONDS = 0.01;
/** Most errors strike all ranks. A wait is given this long, so that each meets it for itself. */
const GRACE_MILLISECONDS = 1000;
/** For the launcher to pass the message on, before an abort cuts its pipes. */
const FLUSH_MILLISECONDS = 200;
/** A bit for each of 4096 cores. */
const MASK_BYTES = 512;

class PeerFailed extends Error {}

function initialize(library: Library): [work: Channel, alarm: Channel] {
  const { calls, constants, family } = library;
  const code = calls.MPI_Init_thread(null, null, constants.MPI_THREAD_FUNNELED, new Int32Array(1));
  if (code !== 0) throw new RunError(`${family} failed to start, with error code ${code}`);
  const work = new Channel(library), launched = findLauncher().size;
  if (work.size === 1 && launched > 1) throw new InputError(describeMismatch(library, launched));
  return [work, new Channel(library)];
}

/** The ranks on this rank's node, itself among them. */
function findNeighbours({ calls }: Library, ranks: Communicator): number[] {
  const own = textFrom(calls.MPI_Get_processor_name);
  return gatherJson(ranks, own).flatMap((node, rank) => node === own ? [rank] : []);
}

/** The cores that this rank may run on, over the number of ranks that may run on them. */
function shareOfCores({ calls }: Library, ranks: Communicator, neighbours: number[]): number {
  const own = new Uint8Array(MASK_BYTES);
  if (calls.sched_getaffinity?.(0, BigInt(MASK_BYTES), own) !== 0) own.fill(255);
  const masks = ranks.gather(own);
  const sharers = neighbours.filter((rank) => masks[rank].some((bits, at) => bits & own[at]));
  return navigator.hardwareConcurrency / sharers.length;
}

/** An error that is not one of ours keeps its stack trace. */
function failureOf(error: unknown): Outcome["failure"] {
  if (error instanceof PeerFailed) return undefined;
  const exitCode = exitCodeOf(error);
  return exitCode
    ? { message: (error as Error).message, exitCode }
    : { message: Deno.inspect(error), exitCode: 1 };
}

/** A rank that fails calls all the others out of their waits. Then each learns how all fared. */
function compareOutcomes(alarm: Channel, own: Outcome): Outcome[] {
  const peers = [...Array(alarm.size).keys()].filter((peer) => peer !== alarm.rank);
  const call = (peer: number): Message => ({ peer, bytes: new Uint8Array(0) });
  if (own.failure) alarm.exchange(peers.map(call), []);
  const outcomes = gatherJson(alarm, own);
  alarm.exchange([], peers.filter((peer) => outcomes[peer].failure).map(call));
  return outcomes;
}

/** Rank 0 tells of the first failure, and names its rank unless all failed. Returns the exit code. */
function report(outcomes: Outcome[], rank: number): number {
  const first = outcomes.findIndex(({ failure }) => failure);
  if (first < 0) return 0;
  const { message, exitCode } = outcomes[first].failure!;
  const place = outcomes.every(({ failure }) => failure) ? "" : `rank ${first}: `;
  if (rank === 0) console.error(`pinchoff: ${place}${message}`);
  return exitCode;
}

/**
 * Runs a job on the ranks that the launcher started, once in a process. An error on any rank ends
 * the job on all and is printed once. Returns the exit code, which is the same on every rank.
 */
export async function runOnRanks(job: Job): Promise<number> {
  const library = loadLibrary(), [work, alarm] = initialize(library);
  const neighbours = findNeighbours(library, work), cores = shareOfCores(library, work, neighbours);
  const limits = gatherJson(work, ownLimits());
  work.memoryLimit = shareOfMemory(limits[work.rank], neighbours.map((rank) => limits[rank]));
  work.spinMilliseconds = cores < 1 ? CROWDED_SPIN_MILLISECONDS : SPIN_MILLISECONDS;
  work.onWait = (waited) => {
    if (waited > GRACE_MILLISECONDS && alarm.hasMessage()) throw new PeerFailed();
  };
  let failure: Outcome["failure"];
  try {
    await job(work, Math.max(1, Math.floor(cores)));
  } catch (error) {
    failure = failureOf(error);
  }
  const outcomes = compareOutcomes(alarm, { failure, stranded: work.inFlight.length > 0 });
  const exitCode = report(outcomes, work.rank);
  if (outcomes.some(({ stranded }) => stranded)) {
    nap(work.rank === 0 ? FLUSH_MILLISECONDS : Infinity);
    library.calls.MPI_Abort(library.handles.MPI_COMM_WORLD, exitCode);
  }
  library.calls.MPI_Finalize();
  return exitCode;
}
