import { ALONE, type Communicator } from "../parallel/communicator.ts";
import { Team } from "../parallel/team.ts";

const FILE = new URL("./kernels.wasm", import.meta.url);

// Scratch: nothing is kept on its heap between calls.
let own: Team | undefined;

/** Starts a team on the kernels of `assembly/kernels_module.ts`. Close it when done. */
export async function startTeam(threads = 1, ranks: Communicator = ALONE): Promise<Team> {
  return Team.start(await WebAssembly.compile(await Deno.readFile(FILE)), threads, ranks);
}

/** The calling thread alone, on a heap of its own, so that a task can call kernels. */
export function ownTeam(): Team {
  return own ??= Team.alone(new WebAssembly.Module(Deno.readFileSync(FILE)));
}
