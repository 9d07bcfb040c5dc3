import { formatDataSize } from "../../network/quantities/format.js";
import { duration } from "../format.js";
import type { MapLink } from "../map/queries.js";

export type LinkStatus = NonNullable<MapLink["status"]>;

export function hasBestEffort({ classes }: LinkStatus): boolean {
  return classes.some(({ bestEffort }) => bestEffort);
}

/** Whether all that the link carries is best effort, which has no bound and is promised none. */
export function isAllBestEffort(status: LinkStatus): boolean {
  return hasBestEffort(status) && status.classes.every((one) => one.bestEffort || one.meanTrafficBps === 0);
}

export function delayText(status: LinkStatus, ifUnbounded: string): string {
  return isAllBestEffort(status) ? "best effort" : duration(status.delaySeconds, ifUnbounded);
}

export function describeEquipment({ scheduler, overheadBits, regulator }: MapLink): string[] {
  const regulators = { PER_FLOW: "per-flow regulators", INTERLEAVED: "interleaved regulators" };
  return [
    scheduler,
    ...(overheadBits > 0 ? [`${formatDataSize(overheadBits)} overhead`] : []),
    ...(regulator ? [regulators[regulator]] : []),
  ];
}
