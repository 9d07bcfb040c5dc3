import { type Packet, PacketQueue } from "../ports/packet.js";
import type { Discipline } from "./scheduler.js";
import { sharingScheduler } from "./sharing.js";

export const drr = sharingScheduler(
  (_, linkClass) => linkClass?.quantumBits ?? 0,
  (quantaBits) => new DeficitRoundRobin(quantaBits),
);

interface Turn {
  readonly packets: PacketQueue;
  readonly quantumBits: number;
  deficitBits: number;
}

/**
 * Shreedhar and Varghese's deficit round robin, as Linux's `sch_drr` runs it: a class joins the end of the round with
 * one quantum, and leaves it as its last packet starts.
 */
class DeficitRoundRobin implements Discipline {
  private readonly turns: Turn[];
  private readonly round: Turn[] = [];

  constructor(quantaBits: readonly number[]) {
    this.turns = quantaBits.map((quantumBits) => ({ packets: new PacketQueue(), quantumBits, deficitBits: 0 }));
  }

  add(packet: Packet): void {
    const turn = this.turns[packet.hop.queue];
    if (!turn.packets.first) {
      turn.deficitBits = turn.quantumBits;
      this.round.push(turn);
    }
    turn.packets.push(packet);
  }

  take(): Packet | null {
    const { round } = this;
    if (round.length === 0) return null;
    for (let passed = 1; missingBits(round[0]) > 0; passed++) {
      round[0].deficitBits += round[0].quantumBits;
      round.push(round.shift() as Turn);
      if (passed % round.length === 0) this.skipIdleRounds();
    }
    const [turn] = round;
    const packet = turn.packets.shift() as Packet;
    turn.deficitBits -= packet.frameBits;
    if (!turn.packets.first) round.shift();
    return packet;
  }

  /** With quanta far below a packet, most rounds send nothing and leave the order as it was. */
  private skipIdleRounds(): void {
    const rounds = Math.min(...this.round.map((turn) => Math.ceil(missingBits(turn) / turn.quantumBits)));
    if (rounds > 0) for (const turn of this.round) turn.deficitBits += rounds * turn.quantumBits;
  }
}

function missingBits({ packets, deficitBits }: Turn): number {
  return (packets.first as Packet).frameBits - deficitBits;
}
