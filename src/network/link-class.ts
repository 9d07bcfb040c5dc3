import {
  BOOLEAN,
  DATA_SIZE,
  inputObject,
  type InputOf,
  INTEGER,
  NUMBER,
  optional,
  RATE,
  required,
  TEXT,
  withoutNulls,
} from "./declaration.js";
import { exactDataSize, exactRate } from "./quantities/format.js";

/** What a port does with one traffic class. */
export interface LinkClass {
  readonly trafficClass: number;
  readonly name: string | null;
  /** Served strictly before the classes that share the link. */
  readonly priority: boolean;
  readonly weight: number | null;
  readonly quantumBits: number | null;
  readonly idleSlopeBps: number | null;
  /** Null where the link's buffer applies. */
  readonly bufferBits: number | null;
  /** The largest packet, without overhead, of the undeclared traffic that may fill the class. */
  readonly bestEffortBits: number | null;
}

export const LINK_CLASS_INPUT = inputObject("LinkClassInput", "One of a port's queues.", {
  trafficClass: required(INTEGER, "The number that flows give as their `trafficClass`."),
  name: optional(TEXT, "For people: `voice`, `AF41`."),
  priority: optional(
    BOOLEAN,
    "Under WFQ or DRR: served strictly before the classes that share, the lowest number first.",
  ),
  weight: optional(NUMBER, "For WFQ, in place of the link's `weights`."),
  quantum: optional(DATA_SIZE, "For DRR: what the class may send in each round, overhead included."),
  idleSlope: optional(RATE, "For PRIORITY: a credit-based shaper (802.1Qav) holds the class to this rate."),
  buffer: optional(DATA_SIZE, "In place of the link's `buffer`."),
  bestEffort: optional(
    DATA_SIZE,
    "Traffic that no flow declares may fill this class without limit, in packets of up to this size.",
  ),
});

export type LinkClassInput = InputOf<typeof LINK_CLASS_INPUT>;

export function toLinkClassInput(linkClass: LinkClass): LinkClassInput {
  const size = (bits: number | null): string | null => (bits === null ? null : exactDataSize(bits));
  return withoutNulls<LinkClassInput>({
    trafficClass: linkClass.trafficClass,
    name: linkClass.name,
    priority: linkClass.priority || null,
    weight: linkClass.weight,
    quantum: size(linkClass.quantumBits),
    idleSlope: linkClass.idleSlopeBps === null ? null : exactRate(linkClass.idleSlopeBps),
    buffer: size(linkClass.bufferBits),
    bestEffort: size(linkClass.bestEffortBits),
  });
}
