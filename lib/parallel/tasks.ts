/** Work that any thread of any rank can do: a pure function from plain data to plain data. */

export interface Task<Input, Output> {
  /** The URL of the module that declares it, which a worker imports. */
  readonly module: string;
  readonly name: string;
  run(input: Input): Output;
}

/** Whoever does tasks. The outputs never depend on who they are, or how many. */
export interface Crew {
  /** The threads of all ranks. */
  readonly size: number;
  /** Each input's output, on every rank. A weight is about the count of triangles to work on. */
  shareOut<Input, Output>(task: Task<Input, Output>, inputs: Input[], weights: number[]): Output[];
}

/** The calling thread alone. */
export const SOLO: Crew = {
  size: 1,
  shareOut: (task, inputs) => inputs.map((input) => task.run(input)),
};

const declared = new Map<string, Task<unknown, unknown>>();

/** Call it at the top level of a module, with its `import.meta.url` and a named function. */
export function declareTask<Input, Output>(
  module: string,
  run: (input: Input) => Output,
): Task<Input, Output> {
  const task = { module, name: run.name, run };
  if (declared.has(task.name)) throw new TypeError(`Two tasks are named ${task.name}`);
  declared.set(task.name, task);
  return task;
}

export function taskNamed(name: string): Task<unknown, unknown> {
  return declared.get(name)!;
}

export function taskModules(): string[] {
  return [...new Set(declared.values().map(({ module }) => module))];
}
