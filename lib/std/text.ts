/** Text as editors save it. */

/** A byte-order mark tells UTF-16 or UTF-32, and so do the zero bytes of a first ASCII letter. */
function wideEncoding([a, b, c, d]: Uint8Array): { width: 2 | 4; little: boolean } | undefined {
  if (a === 0 && b === 0) return { width: 4, little: false };
  if (a === 0 || (a === 0xfe && b === 0xff)) return { width: 2, little: false };
  if (b !== 0 && !(a === 0xff && b === 0xfe)) return undefined;
  return { width: c === 0 && d === 0 ? 4 : 2, little: true };
}

function decodeUtf32(bytes: Uint8Array, little: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const code = view.getUint32(4 * index, little);
    return String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }).join("");
}

/**
 * What is not UTF-8 is read as Windows-1252, line by line, as files get edited in both. A wrong
 * guess can only garble a comment, or a unit or path that is then not found.
 */
function decodeNarrow(bytes: Uint8Array): string {
  const utf8 = new TextDecoder().decode(bytes).split("\n");
  const legacy = new TextDecoder("windows-1252").decode(bytes).replace(/^ï»¿/, "").split("\n");
  return utf8.map((line, index) => line.includes("\ufffd") ? legacy[index] : line).join("\n");
}

/** The text in `bytes`, with line feeds and without byte-order marks. */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  const text = !wide
    ? decodeNarrow(bytes)
    : wide.width === 4
    ? decodeUtf32(bytes, wide.little)
    : new TextDecoder(wide.little ? "utf-16le" : "utf-16be").decode(bytes);
  // deno-lint-ignore no-control-regex
  return text.replace(/^\ufeff+|\x1a$/g, "").replace(/\r\r?\n|\r/g, "\n");
}
