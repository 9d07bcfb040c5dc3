import { MinHeap } from "../network/routing/min-heap.js";

/** Something that acts at a set time. */
export interface Actor {
  act(nowSeconds: number): void;
}

interface Appointment {
  readonly actor: Actor;
  readonly dueSeconds: number;
}

/** The pending events of one run, and the work that the run may still do. */
export class Agenda {
  nowSeconds = 0;
  private readonly pending = new MinHeap<Appointment>((a, b) => (a.dueSeconds <= b.dueSeconds ? -1 : 1));

  constructor(public eventsLeft: number) {}

  schedule(actor: Actor, dueSeconds: number): void {
    this.pending.push({ actor, dueSeconds });
  }

  /** Runs events in order of time, for as long as `goesOn` says so of the next one's time. */
  runWhile(goesOn: (dueSeconds: number) => boolean): void {
    for (let next = this.pending.pop(); next && goesOn(next.dueSeconds); next = this.pending.pop()) {
      this.eventsLeft--;
      this.nowSeconds = next.dueSeconds;
      next.actor.act(next.dueSeconds);
    }
  }
}
