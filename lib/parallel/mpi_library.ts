/**
 * Binds the system's MPI library. Its two families differ in all but the functions'
 * names: MPICH's handles are fixed integers, and Open MPI's are the addresses of its own globals.
 */
import { InputError } from "../std/errors.ts";
import { type Family, libraryCandidates } from "./mpi_search.ts";

export type Handle = number | Deno.PointerValue;

const OVERRIDE = "PINCHOFF_MPI_LIBRARY";

/** The variable in which a launcher gives the rank count, and the families that it can start. */
const LAUNCHERS: [string, Family[]][] = [
  ["OMPI_COMM_WORLD_SIZE", ["Open MPI"]],
  ["PMI_SIZE", ["MPICH"]],
  ["SLURM_STEP_NUM_TASKS", ["Open MPI", "MPICH"]],
];

/** From each family's `mpi.h`. */
export const HANDLES = {
  MPI_COMM_WORLD: { "MPICH": 0x44000000, "Open MPI": "ompi_mpi_comm_world" },
  MPI_BYTE: { "MPICH": 0x4c00010d, "Open MPI": "ompi_mpi_byte" },
  MPI_UINT64_T: { "MPICH": 0x4c00083e, "Open MPI": "ompi_mpi_uint64_t" },
  MPI_BOR: { "MPICH": 0x58000008, "Open MPI": "ompi_mpi_op_bor" },
  MPI_ERRORS_RETURN: { "MPICH": 0x54000001, "Open MPI": "ompi_mpi_errors_return" },
} as const;
export const CONSTANTS = {
  MPI_ANY_SOURCE: { "MPICH": -2, "Open MPI": -1 },
  MPI_IN_PLACE: { "MPICH": -1, "Open MPI": 1 },
  MPI_STATUS_IGNORE: { "MPICH": 1, "Open MPI": 0 },
  MPI_STATUSES_IGNORE: { "MPICH": 1, "Open MPI": 0 },
  MPI_THREAD_FUNNELED: { "MPICH": 1, "Open MPI": 1 },
} as const;

/** Room for any string that either family returns. */
const TEXT_BYTES = 8192;

/** A `pointer` is memory that MPI goes on using after the call; a `buffer` is not. */
function signatures(handle: "i32" | "pointer") {
  const call = <const Parameters>(parameters: Parameters) =>
    ({ parameters, result: "i32" }) as const;
  const transfer = call(["pointer", "i32", handle, "i32", "i32", handle, "pointer"]);
  const own = ["isize", "i32", handle] as const;
  return {
    MPI_Init_thread: call(["pointer", "pointer", "i32", "buffer"]),
    MPI_Finalize: call([]),
    MPI_Abort: call([handle, "i32"]),
    MPI_Error_string: call(["i32", "buffer", "buffer"]),
    MPI_Get_processor_name: call(["buffer", "buffer"]),
    MPI_Comm_rank: call([handle, "buffer"]),
    MPI_Comm_size: call([handle, "buffer"]),
    MPI_Comm_dup: call([handle, "buffer"]),
    MPI_Comm_set_errhandler: call([handle, handle]),
    MPI_Isend: transfer,
    MPI_Irecv: transfer,
    MPI_Iprobe: call(["i32", "i32", handle, "buffer", "isize"]),
    MPI_Iallreduce: call(["isize", "pointer", "i32", handle, handle, handle, "pointer"]),
    MPI_Iallgatherv: call([...own, "pointer", "pointer", "pointer", handle, handle, "pointer"]),
    MPI_Testall: call(["i32", "pointer", "buffer", "isize"]),
    /** The C library's, found through MPI's own link to it. Not every system has them. */
    sched_yield: { ...call([]), optional: true },
    sched_getaffinity: { ...call(["i32", "usize", "buffer"]), optional: true },
  } as const;
}

export interface Library {
  family: Family;
  calls: Deno.DynamicLibrary<ReturnType<typeof signatures>>["symbols"];
  handles: Record<keyof typeof HANDLES, Handle>;
  constants: Record<keyof typeof CONSTANTS, number>;
  handleBytes: 4 | 8;
}

function mapValues<Key extends string, From, To>(
  record: Record<Key, From>,
  change: (value: From) => To,
): Record<Key, To> {
  const entries = Object.entries<From>(record).map(([key, value]) => [key, change(value)]);
  return Object.fromEntries(entries);
}

/** The string that an MPI function writes, given a buffer and a place for its length. */
export function textFrom(
  write: (text: Uint8Array<ArrayBuffer>, length: Int32Array<ArrayBuffer>) => void,
): string {
  const text = new Uint8Array(TEXT_BYTES);
  write(text, new Int32Array(1));
  return new TextDecoder().decode(text.subarray(0, text.indexOf(0)));
}

/** Intel MPI, MVAPICH and Cray MPICH share MPICH's binary interface. */
function familyOf(file: string): Family {
  const { symbols } = Deno.dlopen(file, {
    MPI_Get_library_version: { parameters: ["buffer", "buffer"], result: "i32" },
  });
  const version = textFrom(symbols.MPI_Get_library_version);
  if (/Open MPI/.test(version)) return "Open MPI";
  if (/MPICH|MVAPICH|Intel/.test(version)) return "MPICH";
  throw new Error(`it is of neither family: ${version.split("\n")[0]}`);
}

function bind(file: string): Library {
  const family = familyOf(file), isMpich = family === "MPICH";
  const addressOf = (name: string): Handle =>
    Deno.dlopen(file, { global: { name, type: "pointer" } }).symbols.global;
  return {
    family,
    calls: Deno.dlopen(file, signatures(isMpich ? "i32" : "pointer")).symbols,
    handles: mapValues(HANDLES, (of) => isMpich ? of.MPICH : addressOf(of["Open MPI"])),
    constants: mapValues(CONSTANTS, (of) => of[family]),
    handleBytes: isMpich ? 4 : 8,
  };
}

/** What started this process. Without a launcher it is one rank, of either family. */
export function findLauncher(): { size: number; families: Family[] } {
  const found = LAUNCHERS.find(([variable]) => Deno.env.has(variable));
  if (!found) return { size: 1, families: ["MPICH", "Open MPI"] };
  return { size: Number(Deno.env.get(found[0])), families: found[1] };
}

/** The library that the environment names, or else the first that suits the launcher. */
export function loadLibrary(): Library {
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") {
    throw new InputError("--mpi loads the MPI library, so Deno must be started with --allow-ffi");
  }
  const chosen = Deno.env.get(OVERRIDE), causes: string[] = [];
  const files = chosen ? [chosen] : libraryCandidates(findLauncher().families, Deno.env.toObject());
  for (const file of files) {
    try {
      return bind(file);
    } catch (error) {
      causes.push(`  ${file}: ${(error as Error).message.split(`${file}: `).at(-1)}`);
    }
  }
  throw new InputError(
    "--mpi found no MPI library. Install MPICH or Open MPI (on Debian: apt install mpich, or " +
      `openmpi-bin), load your cluster's MPI module, or set ${OVERRIDE} to the library's path.\n` +
      causes.join("\n"),
  );
}

/** Why a launcher's ranks may each find themselves alone. */
export function describeMismatch({ family }: Library, launched: number): string {
  return `${launched} ranks were launched, but ${family} sees only this one, so the launcher ` +
    `belongs to another MPI. Use ${family}'s launcher, or set ${OVERRIDE} to the right library.`;
}
