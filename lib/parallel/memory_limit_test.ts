import { assertEquals } from "../std/assert.ts";
import { groupLimits, shareOfMemory, slurmLimits } from "./memory_limit.ts";

const GIB = 2 ** 30;
const from = (texts: Record<string, string>) => (name: string) => texts[name];

Deno.test("a limit on a parent group is shared by its ranks, and a rank's own is not", () => {
  const limitsOf = (task: number, own: string) =>
    groupLimits(from({
      "/proc/self/cgroup": `0::/slurm/job_7/step_0/task_${task}\n`,
      [`/sys/fs/cgroup/slurm/job_7/step_0/task_${task}/memory.max`]: own,
      "/sys/fs/cgroup/slurm/job_7/step_0/memory.max": "max\n",
      "/sys/fs/cgroup/slurm/job_7/memory.max": `${8 * GIB}\n`,
    }));
  for (const [own, share] of [["max\n", 2 * GIB], [`${GIB}\n`, GIB]] as const) {
    const onNode = [0, 1, 2, 3].map((task) => ({ machine: 64 * GIB, ...limitsOf(task, own) }));
    assertEquals(shareOfMemory(onNode[1], onNode), share);
  }
  assertEquals(shareOfMemory({}), Infinity);
});

Deno.test("the first version of control groups is read too", () => {
  const limits = groupLimits(from({
    "/proc/self/cgroup": "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7\n0::/\n",
    "/sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes": "9223372036854771712\n",
    "/sys/fs/cgroup/memory/slurm/memory.limit_in_bytes": `${GIB}\n`,
  }));
  assertEquals(shareOfMemory(limits), GIB);
});

Deno.test("Slurm's variables give the job's memory on the node", () => {
  const cpus = { SLURM_CPUS_ON_NODE: "6" };
  assertEquals(slurmLimits(from({ ...cpus, SLURM_MEM_PER_NODE: "4096" })), { job: 4 * GIB });
  assertEquals(slurmLimits(from({ ...cpus, SLURM_MEM_PER_CPU: "512" })), { job: 3 * GIB });
  assertEquals(slurmLimits(from({ ...cpus, SLURM_MEM_PER_NODE: "0" })), {});
});
