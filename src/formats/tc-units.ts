import type { Declaration } from "../network/declaration.js";
import { splitNumber } from "../network/quantities/decimal.js";
import { exactDataSize, exactRate } from "../network/quantities/format.js";
import { parseDataSize, parseRate, type QuantityParser } from "../network/quantities/parse.js";
import { withPerSecond } from "./names.js";
import type { Warn } from "./network-file.js";
import { isRecord } from "./parse-data.js";
import { listed } from "./wording.js";

// People copy quantities from Linux tc, where "10mbit" is a rate, and "10mbps" and "256kb" are in bytes.

const BYTES_TO_TC = { rate: /^[kmgt]?bps$/, dataSize: /^[kmgtKMGT]?b$/ };

/** tc describes no such traffic, so there "64kbps", which is how SI spells it, raises no doubt. */
const NOT_IN_TC = ["onOff", "poisson", "ebb"];

/** A file's rate as the API takes it: "10mbit" is "10mbit/s". */
export function spellRate(text: string): string {
  const unit = splitNumber(text)?.unit ?? "";
  return withPerSecond(unit) === unit ? text : `${text.trim()}/s`;
}

export const parseFileRate: QuantityParser = (text, field) => parseRate(spellRate(text), field);

/** In a file that Tailbound `exported`, its own spellings are beyond doubt. The inputs must then have been checked. */
export function warnOfTcUnits(
  declaration: Declaration,
  inputs: readonly unknown[],
  warn: Warn,
  exported = false,
): void {
  const doubtful = (holds: Declaration, value: unknown): string[] => {
    if (holds.kind === "list" && Array.isArray(value)) return value.flatMap((item) => doubtful(holds.item, item));
    if (holds.kind === "object" && isRecord(value)) {
      return Object.entries(holds.fields).flatMap(([key, field]) =>
        doubtful(field.holds, value[key]).filter((text) => !(NOT_IN_TC.includes(key) && /(?<![mgt])bps$/.test(text))),
      );
    }
    if (holds.kind !== "scalar" || typeof value !== "string") return [];
    if (holds.scalar !== "rate" && holds.scalar !== "dataSize") return [];
    const parts = splitNumber(value);
    if (!parts || !/[1-9]/.test(parts.digits) || !BYTES_TO_TC[holds.scalar].test(parts.unit)) return [];
    if (!exported) return [value];
    const own = holds.scalar === "rate" ? exactRate(parseRate(value)) : exactDataSize(parseDataSize(value));
    return value === own ? [] : [value];
  };
  tell(
    inputs.flatMap((input) => doubtful(declaration, input)),
    warn,
  );
}

/** For other formats, in which any attribute may hold a rate. Some of them define "kbps" as kbit/s. */
export function warnOfTcRates(text: string, warn: Warn, definesKbps: boolean): void {
  const rates = text.match(/(?<![\w.])\d[\d.]{0,20} ?[kmgt]bps\b/g) ?? [];
  tell(
    rates.filter((rate) => !(definesKbps && rate.endsWith("kbps"))),
    warn,
  );
}

function tell(quantities: readonly string[], warn: Warn): void {
  if (quantities.length === 0) return;
  warn(
    `Read ${listed([...new Set(quantities)])} in bits, but Linux tc means bytes by such units: eight times as much. ` +
      `Write "kbit/s", "Mbit/s" or "kbit" for bits, and "kB/s", "MB/s" or "KiB" for bytes.`,
  );
}
