/**
 * `deno pack` turns into JavaScript only the modules that the exports import. The gate loads checks
 * by their paths instead, so this file names them all. It is never run.
 */
declare const everyCase: string;
await import(`./${everyCase}/checks.ts`);

export {};
