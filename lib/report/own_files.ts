/**
 * Pages and figures are replaced only if they are ours and unchanged. Each ends in a checksum of
 * itself, inside a comment of its format.
 */
import { Buffer } from "node:buffer";
import { dirname } from "node:path";
import { crc32 } from "node:zlib";
import { InputError } from "../std/errors.ts";
import { exists, readInput, writeAtomically, writing } from "../std/files.ts";

const SEAL = /Written by Pinchoff, checksum ([\da-f]{8})/;
const LONGEST_ENDING = 64;

/** How release 0.1 began its pages and its pictures, which have no checksum. */
const UNSEALED = [
  /^<!doctype html>\n[^]*script-src &#39;unsafe-inline&#39; blob:">\n<title>Pinchoff run</,
  /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg" class="strip" width="1080"\nheight="\d+" viewBox="[\d ]+" font-family="system-ui/,
];

function sealOf(bytes: Uint8Array): string {
  return `Written by Pinchoff, checksum ${crc32(bytes).toString(16).padStart(8, "0")}`;
}

/** The bytes of a file: its content, then the seal between what opens and closes a comment. */
export function seal(content: Uint8Array | string, open = "\n<!-- ", close = " -->\n"): Uint8Array {
  const sealed = Buffer.concat([Buffer.from(content), Buffer.from(open, "latin1")]);
  return Buffer.concat([sealed, Buffer.from(sealOf(sealed) + close, "latin1")]);
}

export const SEAL_LENGTH = sealOf(new Uint8Array()).length;

function isOurs(file: Uint8Array): boolean {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const from = Math.max(bytes.length - LONGEST_ENDING, 0);
  const found = SEAL.exec(bytes.toString("latin1", from));
  if (found) return found[0] === sealOf(bytes.subarray(0, from + found.index));
  const start = bytes.toString("latin1", 0, 500);
  const isWhole = /<\/(html>\n|svg>)$/.test(bytes.toString("latin1", from));
  return bytes.length === 0 || (isWhole && UNSEALED.some((pattern) => pattern.test(start)));
}

export function foreignFile(path: string): InputError {
  return new InputError(
    `${path} was not written by Pinchoff, or has been changed since. Move it, or write elsewhere`,
  );
}

export function checkReplaceable(path: string): void {
  if (exists(path) && !isOurs(readInput(path))) throw foreignFile(path);
}

/** `sealed` comes from `seal`. The file's folder is made if need be. */
export function writeOwnFile(path: string, sealed: Uint8Array): void {
  checkReplaceable(path);
  writing(path, () => Deno.mkdirSync(dirname(path), { recursive: true }));
  writeAtomically(path, [sealed]);
}
