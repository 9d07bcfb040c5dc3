import type { Actor } from "../agenda.js";
import type { Outlet } from "./sender.js";

/** A packet that lacks only this part of itself is whole. */
const ROUNDING = 1e-9;

/** A fluid whose rate is constant between changes. */
export interface Fluid {
  /** What it sends from the last change to the next. */
  bits: number;
  /** Draws that amount, and returns the time of the next change. It is first called at time zero. */
  change(nowSeconds: number): number;
}

/** Sends a packet each time one has gathered. It counts bits and not time, so that a packet can end exactly with a slot. */
export class PacketCutter implements Actor {
  private changeSeconds = 0;
  private secondsPerBit = 0;
  private comingBits = 0;
  private missingBits = 0;
  private isPacketDue = false;

  constructor(
    private readonly fluid: Fluid,
    private readonly packetBits: number,
    private readonly outlet: Outlet,
  ) {}

  /** @param missingBits what the first packet still lacks. */
  start(missingBits = this.outlet.random.uniform() * this.packetBits): void {
    this.missingBits = missingBits;
    this.act(0);
  }

  act(nowSeconds: number): void {
    if (this.isPacketDue) {
      this.outlet.send(this.packetBits, nowSeconds);
      this.missingBits = this.packetBits;
    } else {
      this.changeSeconds = this.fluid.change(nowSeconds);
      this.comingBits = this.fluid.bits;
      this.secondsPerBit = (this.changeSeconds - nowSeconds) / this.comingBits;
    }
    this.isPacketDue = this.comingBits > 0 && this.comingBits >= this.missingBits - ROUNDING * this.packetBits;
    if (this.isPacketDue) {
      this.comingBits = Math.max(this.comingBits - this.missingBits, 0);
      this.outlet.agenda.schedule(
        this,
        Math.max(nowSeconds, this.changeSeconds - this.comingBits * this.secondsPerBit),
      );
    } else {
      this.missingBits -= this.comingBits;
      this.outlet.agenda.schedule(this, this.changeSeconds);
    }
  }
}
