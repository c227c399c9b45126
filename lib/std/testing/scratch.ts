import { join } from "node:path";

/** A folder that is removed at the end of the scope that is `using` it. */
export function scratch(): { path(...parts: string[]): string } & Disposable {
  const root = Deno.makeTempDirSync({ prefix: "pinchoff é " });
  return {
    path: (...parts) => join(root, ...parts),
    [Symbol.dispose]: () => Deno.removeSync(root, { recursive: true }),
  };
}
