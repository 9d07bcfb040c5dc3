import { type Link, REGULATORS, type Scheduler } from "../../../src/network/link.js";
import type { Dice } from "../../properties/support/dice.js";
import { linkClass } from "../ports.js";

/** What a scheduler needs to carry classes 0 and 1, and no more. */
export function plainPort(scheduler: Scheduler): Partial<Link> {
  const classes = [linkClass(0, { quantumBits: 24_000 }), linkClass(1, { quantumBits: 12_000 })];
  return { scheduler, weights: scheduler === "WFQ" ? [2, 1] : [], ...(scheduler === "DRR" && { classes }) };
}

/** A port for flows of classes 0 to 2. Best effort, if it has any, is in class 3. */
export function equippedPort(dice: Dice, scheduler: Scheduler, rateBps: number): Partial<Link> {
  const overhead = dice.chance(0.6) && { overheadBits: dice.pick([112, 304, 336]) };
  if (scheduler === "FIFO" || scheduler === "ARBITRARY") return { scheduler, ...overhead };
  const settingsOf = (trafficClass: number) => {
    if (scheduler === "PRIORITY") return dice.chance(0.5) ? { idleSlopeBps: dice.spread(0.15, 0.24) * rateBps } : {};
    if (trafficClass === 0 && dice.chance(0.5)) return { priority: true };
    return scheduler === "WFQ" ? { weight: dice.integer(1, 3) } : { quantumBits: dice.spread(8000, 24_000) };
  };
  const classes = [0, 1, 2].map((trafficClass) => linkClass(trafficClass, settingsOf(trafficClass)));
  if (dice.chance(0.6)) classes.push(linkClass(3, { ...settingsOf(3), bestEffortBits: 12_000 }));
  return { scheduler, classes, ...overhead };
}

/** Those from which a network's links choose. Interleaved ones hold flows up unless all links have a regulator. */
export function regulatorsOfNetwork(dice: Dice): Link["regulator"][] {
  return dice.pick<Link["regulator"][]>([
    [undefined],
    [undefined],
    [undefined, "PER_FLOW"],
    [...REGULATORS],
    [undefined, ...REGULATORS],
  ]);
}
