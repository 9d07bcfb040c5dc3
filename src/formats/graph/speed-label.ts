import { splitNumber } from "../../network/quantities/decimal.js";
import { parseRate } from "../../network/quantities/parse.js";
import { rateUnit } from "../../network/quantities/units.js";

const OC_1_BPS = 51_840_000;
const CARRIERS_BPS = new Map(
  Object.entries({
    t1: 1_544_000,
    ds1: 1_544_000,
    e1: 2_048_000,
    e3: 34_368_000,
    t3: 44_736_000,
    ds3: 44_736_000,
    fastethernet: 1e8,
    ge: 1e9,
    gbe: 1e9,
    gige: 1e9,
    gigabitethernet: 1e9,
  }),
);

/** The line rate that a label plainly states, such as "OC-192c", "STM-4", "10GE" or "622 Mbps". Else null. */
export function speedOfLabel(label: string): number | null {
  const parts = splitNumber(label);
  const unit = parts && rateUnit(parts.unit);
  if (parts && !parts.negative && /^\d+(?:\.\d+)?$/.test(parts.digits) && unit && unit !== "ambiguous") {
    return parseRate(label) || null;
  }
  // A hyphen between digits makes a range, as in "1-10GE".
  const word = label.toLowerCase().replace(/(?<!\d)[\s-]|[\s-](?!\d)/g, "");
  const sonet = /^(oc|sts|stm)([1-9]\d{0,3})c?$/.exec(word);
  if (sonet) return Number(sonet[2]) * (sonet[1] === "stm" ? 3 : 1) * OC_1_BPS;
  const ethernet = /^([1-9]\d{0,3}|2\.5)(?:g|ge|gbe|gige|gigabitethernet)$/.exec(word);
  return ethernet ? Number(ethernet[1]) * 1e9 : (CARRIERS_BPS.get(word) ?? null);
}
