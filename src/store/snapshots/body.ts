import { setImmediate } from "node:timers/promises";
import { promisify } from "node:util";
import { brotliCompress, brotliDecompress, constants } from "node:zlib";
import { LATEST_FORMAT } from "../ledger/format.js";
import type { Series } from "./series.js";

/** Higher qualities take many times as long, and save little. */
const COMPRESSION = { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } };
const MOST_BYTES = 2 ** 30;

/** JSON Lines under Brotli: the ledger's format, and then the sum's pieces. */
export async function encodeBody<Sum>(series: Series<Sum>, sum: Sum): Promise<Buffer> {
  const lines = [LATEST_FORMAT, ...series.pieces(sum)].map((piece) => Buffer.from(`${JSON.stringify(piece)}\n`));
  return promisify(brotliCompress)(Buffer.concat(lines), COMPRESSION);
}

export async function decodeBody<Sum>(series: Series<Sum>, body: Uint8Array): Promise<Sum> {
  const pieces = linesOf(await promisify(brotliDecompress)(body, { maxOutputLength: MOST_BYTES }));
  const format = Number(pieces.next().value);
  if (!(format <= LATEST_FORMAT)) throw new Error(`A snapshot has format ${format}, which needs a later version.`);
  const sum = series.empty();
  for (const piece of pieces) {
    series.addPiece(sum, JSON.parse(piece));
    await setImmediate();
  }
  return sum;
}

function* linesOf(bytes: Buffer): Generator<string> {
  for (let start = 0, end; (end = bytes.indexOf("\n", start)) >= 0; start = end + 1)
    yield bytes.toString("utf8", start, end);
}
