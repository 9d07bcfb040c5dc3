import { setTimeout as sleep } from "node:timers/promises";

/** Mistakes that are answered at once. One is forgiven each second. */
const FREE_FAILURES = 10;
const DELAY_MS_FOR_A_FAILURE = 100;
const LONGEST_DELAY_MS = 2000;
/** Past this, an answer is not held back, since each one that is keeps a connection and its memory. */
const MOST_HELD = 1000;

/**
 * Holds back the answer to a bad token once there have been many. They are counted together: behind a proxy all come from
 * one address, and a good token never waits here.
 */
export class BadTokens {
  private failures = 0;
  private atMs = 0;
  private held = 0;

  constructor(
    private readonly nowMs: () => number = () => performance.now(),
    private readonly pause: (ms: number) => Promise<unknown> = sleep,
  ) {}

  async slow(): Promise<void> {
    const nowMs = this.nowMs();
    const remembered = Math.max(0, this.failures - (nowMs - this.atMs) / 1000);
    this.failures = Math.min(remembered + 1, FREE_FAILURES + LONGEST_DELAY_MS / DELAY_MS_FOR_A_FAILURE);
    this.atMs = nowMs;
    if (this.failures <= FREE_FAILURES || this.held >= MOST_HELD) return;
    this.held++;
    await this.pause((this.failures - FREE_FAILURES) * DELAY_MS_FOR_A_FAILURE);
    this.held--;
  }
}
