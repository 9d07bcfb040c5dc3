import { InputError, quote } from "../network/input-error.js";
import type { TextOptions, Warn } from "./network-file.js";

const BYTE_ORDER_MARKS = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32", [0xff, 0xfe, 0, 0]],
  ["utf-32", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
] as const;

const BINARY_FILES = [
  ["a workbook or a zip archive: save it as CSV, or unpack it", [0x50, 0x4b, 3, 4]],
  ["an Excel workbook: save it as CSV", [0xd0, 0xcf, 0x11, 0xe0]],
  ["compressed with gzip: unpack it", [0x1f, 0x8b]],
] as const;

const SNIFFED_BYTES = 200;

/** A file's text, with "\n" for every line end and without a byte-order mark. */
export function decodeText(bytes: Uint8Array, options: TextOptions, warn: Warn): string {
  const binary = bySignature(bytes, BINARY_FILES);
  if (binary) throw new InputError(`The file is ${binary}.`);
  const text = decodeByEvidence(bytes, options, warn)
    .replaceAll("\uFEFF", "")
    .replace(/\r{1,2}\n|\r/g, "\n");
  if (text.includes("\0")) throw new InputError("The file is not text: it holds NUL bytes.");
  if (text.trim() === "") throw new InputError("The file is empty.");
  // Old DOS programs end a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

function decodeByEvidence(bytes: Uint8Array, options: TextOptions, warn: Warn): string {
  const stated = bySignature(bytes, BYTE_ORDER_MARKS) ?? options.encoding ?? unmarkedUtf16(bytes) ?? declared(bytes);
  const text = decode(bytes, stated ?? "utf-8");
  if (text !== null) return text;
  if (stated) throw new InputError(`The file is not valid ${stated}: save it as UTF-8.`);
  refuseUnlessWestern(bytes);
  warn("The file is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.");
  return decode(bytes, "windows-1252") ?? "";
}

/** Windows-1252 reads any bytes at all. It is not assumed for other scripts, nor for UTF-8 with a stray byte. */
function refuseUnlessWestern(bytes: Uint8Array): void {
  const text = new TextDecoder().decode(bytes);
  // Western text has its accents one or two at a time, and they never add up to a character of UTF-8.
  if (!/\uFFFD{4}|[^\p{ASCII}\uFFFD]/u.test(text)) return;
  const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
  throw new InputError(
    `Line ${line} is not UTF-8, and the file does not look like Windows-1252: save it as UTF-8, or give --encoding.`,
  );
}

function bySignature(bytes: Uint8Array, table: readonly (readonly [string, readonly number[]])[]): string | undefined {
  return table.find(([, signature]) => signature.every((byte, index) => bytes[index] === byte))?.[0];
}

/** In UTF-16, every other byte of Latin text is zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, SNIFFED_BYTES);
  const mostlyZero = (parity: number): boolean =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length > start.length / 4;
  if (mostlyZero(1)) return "utf-16le";
  return mostlyZero(0) ? "utf-16be" : undefined;
}

/** Editors keep a declaration of UTF-8 or UTF-16 while they save in another encoding, so those count for nothing. */
function declared(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  return /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(start)?.[1];
}

function decode(bytes: Uint8Array, encoding: string): string | null {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, some versions of Node read Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if (error instanceof RangeError) {
      throw new InputError(`The encoding ${quote(encoding)} is not supported: save the file as UTF-8.`);
    }
    return null;
  }
}
