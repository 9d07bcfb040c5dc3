import type { InputOf, ObjectDeclaration } from "../declaration.js";
import type { FieldPath } from "../input-error.js";

/** All that the product knows of a traffic model, but for its mathematics, its simulation and its stored columns. */
export interface TrafficModel<Traffic, Input extends ObjectDeclaration = ObjectDeclaration> {
  /** Its name for people. */
  readonly label: string;
  /** What it is for, as the schema says of its field in `TrafficInput`. */
  readonly summary: string;
  readonly input: Input;
  /** Valid with packets of the default size. A form starts with it. */
  readonly example: InputOf<Input>;
  /** What holds for each optional field that is left out, as a form shows it. */
  readonly defaults?: Readonly<Record<string, string>>;
  /** The fields that give it away in a table that names no model. */
  readonly tellingFields: readonly string[];
  /** If so, it cannot be a fluid. */
  readonly countsPackets: boolean;
  /** Set if it limits only bits, which it may spend on small packets, each with its overhead. */
  readonly hasAnyPacketSize?: true;
  check(input: InputOf<Input>, field: FieldPath): Traffic;
  /** Any further rule on the flow's packet size. `field` is the model's own. */
  checkPacketSize?(traffic: Traffic, packetBits: number, field: FieldPath): void;
  /** Checking this input gives the traffic back, to the last bit. */
  toInput(traffic: Traffic): InputOf<Input>;
  throttle(traffic: Traffic): Throttle<Traffic>;
}

/**
 * The one figure that a counter-offer lowers, and to which the mean rate is proportional.
 * Bursts, packet sizes and the timing of on and off periods stay as requested.
 */
export interface Throttle<Traffic> {
  readonly requested: number;
  at(figure: number): Traffic;
}

/** For a figure that an offer derives: short to read. */
export function roundForOffer(value: number): number {
  return Number(value.toPrecision(3));
}
