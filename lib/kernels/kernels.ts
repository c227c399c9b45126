import { ALONE, type Communicator } from "../parallel/communicator.ts";
import { Team } from "../parallel/team.ts";

/** Starts a team on the kernels of `assembly/kernels_module.ts`. Close it when done. */
export async function startTeam(threads = 1, ranks: Communicator = ALONE): Promise<Team> {
  const bytes = await Deno.readFile(new URL("./kernels.wasm", import.meta.url));
  return Team.start(await WebAssembly.compile(bytes), threads, ranks);
}
