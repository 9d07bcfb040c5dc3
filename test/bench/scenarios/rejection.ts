import { parseRate } from "../../../src/network/quantities/parse.js";
import type { Scenario } from "../bench.js";
import { timeRow } from "../table.js";
import { repeat, Times } from "../timing.js";

/** Asks for background traffic whose burst fills a link for longer than any SLA allows. */
export const rejection: Scenario = async function* (bench) {
  const { rounds, seconds, rate } = bench.options;
  const site = await bench.usualSite();
  const { dice } = site.workload;
  const [unit, times] = [new Times(), new Times()];
  await repeat(rounds / 10, seconds, async (round) => {
    const { from, to } = dice.pick(site.flows);
    const burst = `${Math.round(dice.between(0.06, 0.12) * parseRate(rate))}b`;
    const traffic = { tokenBucket: { rate: "1Mbps", burst } };
    const flow = { name: `burst-${round}`, from, to, maxPaths: 1, traffic, packetSize: "1500B" };
    await unit.of(() => site.unitWrite());
    const { reason } = await times.of(() => site.request(flow));
    if (reason !== "WOULD_BREAK_OTHERS") throw new Error(`A burst of ${burst} was answered with ${reason}.`);
    await site.admit();
    await site.release();
  });
  yield timeRow(`Rejection for other flows' sake, median of ${times.count}`, times.median, unit.median, 30);
};
