import type { FlowRequest } from "../../network/flow.js";
import type { Link } from "../../network/link.js";
import type { Outcome } from "./entry.js";

/** The versions of an entry's layout are 1 up to this, and later releases must go on reading them. */
export const LATEST_FORMAT = 2;

/** The earliest format whose readers would miss nothing that a verdict depends on. */
export function formatOf({ effect, decisions }: Outcome): number {
  const isLater =
    effect?.policy?.maxLoad !== undefined ||
    effect?.setLinks?.some(hasEquipment) ||
    effect?.setFlows?.some(hasLaterFields) ||
    decisions.some(({ request }) => hasLaterFields(request));
  return isLater ? 2 : 1;
}

function hasEquipment({ classes, overheadBits, regulator }: Link): boolean {
  return (classes ?? overheadBits ?? regulator) !== undefined;
}

function hasLaterFields({ otherPaths, minPacketBits, sla }: FlowRequest): boolean {
  return (otherPaths ?? minPacketBits ?? sla?.maxJitterSeconds) !== undefined;
}
