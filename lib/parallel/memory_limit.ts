/** The memory that a process may use: its share of the machine, its container and its Slurm job. */
import { dirname, join } from "node:path";
import process from "node:process";

/** Bytes, by the name of what sets the limit. Ranks of one node share a limit of the same name. */
export type Limits = Record<string, number>;

/** A file's text or a variable's value, if it is there and we may look. */
type Lookup = (name: string) => string | undefined;

const MIB = 2 ** 20;
const CGROUPS = "/sys/fs/cgroup";
const EVERY_PERMISSION = ["read", "write", "net", "env", "sys", "run", "ffi"] as const;

function isGranted(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

function readVariable(variable: string): string | undefined {
  return isGranted({ name: "env", variable }) ? Deno.env.get(variable) : undefined;
}

/** Deno opens `/proc` and `/sys` only under `--allow-all`. */
function readSystemFile(path: string): string | undefined {
  if (!EVERY_PERMISSION.every((name) => isGranted({ name }))) return undefined;
  try {
    return Deno.readTextFileSync(path);
  } catch {
    return undefined;
  }
}

/** Of the process's control group and of each above it, in either version of their layout. */
export function groupLimits(read: Lookup): Limits {
  const limits: Limits = {};
  const memberships = (read("/proc/self/cgroup") ?? "").matchAll(
    /^\d+:(|.*\bmemory\b.*?):(\/.*)/gm,
  );
  for (const [, controllers, own] of memberships) {
    for (let group = own, below = ""; group !== below; below = group, group = dirname(group)) {
      const file = controllers
        ? join(CGROUPS, "memory", group, "memory.limit_in_bytes")
        : join(CGROUPS, group, "memory.max");
      const bytes = Number(read(file));
      if (bytes > 0) limits[file] = bytes;
    }
  }
  return limits;
}

/** What `--mem` or `--mem-per-cpu` asked for on this node. Zero asks for all. */
export function slurmLimits(read: Lookup): Limits {
  const value = (name: string): number => Number(read(`SLURM_${name}`));
  const mebibytes = value("MEM_PER_NODE") || value("MEM_PER_CPU") * value("CPUS_ON_NODE");
  return mebibytes > 0 ? { job: MIB * mebibytes } : {};
}

/** All that this process may ask about. */
export function ownLimits(): Limits {
  const limits = groupLimits(readSystemFile);
  if (isGranted({ name: "sys", kind: "systemMemoryInfo" })) {
    const group = Object.keys(limits).length === 0 && process.constrainedMemory();
    if (group) limits.group = group;
    limits.machine = Deno.systemMemoryInfo().total;
  }
  return { ...limits, ...slurmLimits(readVariable) };
}

/** The least of a process's shares. `onNode` has the limits of each rank of its node. */
export function shareOfMemory(own: Limits = ownLimits(), onNode: Limits[] = [own]): number {
  const sharers = (name: string): number => onNode.filter((limits) => name in limits).length;
  return Math.min(...Object.entries(own).map(([name, bytes]) => bytes / sharers(name)));
}
