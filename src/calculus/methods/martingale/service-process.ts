import { type Link, meanServiceRateBps } from "../../../network/link.js";
import { effectiveCapacityBps, hasConstantService } from "../../service.js";
import { ONE_STATE, type Process, steadyProcess } from "../../traffic/process.js";

/** A share of a link's service, as negative work. */
export function serviceProcessOf(link: Link, share: number): Process {
  const { service } = link;
  const rateBps = share * link.rateBps;
  if (hasConstantService(link)) return steadyProcess(-rateBps);
  const slotSeconds = service.kind === "slotted" ? service.slotSeconds : null;
  const states = slotSeconds === null ? ONE_STATE : [{ rateBps: -rateBps, logWeight: 0 }, ...ONE_STATE];
  return {
    kind: "memoryless",
    meanRateBps: -share * meanServiceRateBps(link),
    peakBps: 0,
    grainBits: service.kind === "poisson" ? share * service.quantumBits : rateBps * (slotSeconds ?? 0),
    slotSeconds,
    tilt: (theta) => ({ rateBps: -share * effectiveCapacityBps(link, share * theta), states, logTagged: 0 }),
  };
}
