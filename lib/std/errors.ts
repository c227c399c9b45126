/** Bad usage or input: the message names the cause and the place. Exit code 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** A run that cannot go on: divergence, a broken front, a dead worker, a full disk. Exit code 1. */
export class RunError extends Error {
  override name = "RunError";
}

/** A run that was asked to stop, and has. As in a shell, the exit code is 128 plus the signal. */
export class Interrupted extends RunError {
  override name = "Interrupted";

  constructor(message: string, readonly exitCode: number) {
    super(message);
  }
}

/** Undefined for any other error, which is a fault of ours. */
export function exitCodeOf(error: unknown): number | undefined {
  if (error instanceof Interrupted) return error.exitCode;
  if (error instanceof RunError) return 1;
  return error instanceof InputError ? 2 : undefined;
}

/** The error, with the place in front if it is a complaint about the input. */
export function located(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}

/** Runs `action`. Only if that fails is the place worked out. */
export function locating<T>(place: () => string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw located(place(), error);
  }
}
