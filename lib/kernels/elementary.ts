/** Elementary functions that give the same bits on every platform, which `Math`'s need not. */

type Unary = "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "sinh" | "cosh" | "tanh";
type Elementary = Pick<Math, Unary | "exp" | "log" | "log10" | "cbrt" | "atan2" | "pow">;

const bytes = Deno.readFileSync(new URL("./elementary.wasm", import.meta.url));

export const elementary = new WebAssembly.Instance(new WebAssembly.Module(bytes))
  .exports as unknown as Elementary;
