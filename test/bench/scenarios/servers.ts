import { formatDuration } from "../../../src/network/quantities/format.js";
import type { Scenario } from "../bench.js";
import { CLIENTS, measureChurn, measureThroughput } from "../churn.js";
import type { Site } from "../site.js";
import { timeRow } from "../table.js";
import type { Testbed } from "../testbed.js";
import { stopwatch } from "../timing.js";

const MOST_RESTART_SECONDS = 10;

export const restart: Scenario = async function* (bench) {
  const seconds = await timeRestart(await bench.usualSite(), bench.testbed);
  const [figure, target] = [seconds, MOST_RESTART_SECONDS].map((time) => formatDuration(time));
  yield { what: "Restart to first decision", figure, target, met: seconds <= MOST_RESTART_SECONDS };
};

/** One server admits and the other releases, so each must catch up before every decision. */
export const secondServer: Scenario = async function* (bench) {
  const { options, testbed } = bench;
  const site = await bench.usualSite();
  const servers = [site.server, await testbed.addServer()];
  const { unit, admission } = await measureChurn(site, options, servers);
  yield timeRow("Two servers in turn: admission, median", admission.median, unit.median);
  yield timeRow("Two servers in turn: 99th percentile", admission.quantile(0.99), unit.median);
  const { secondsPerDecision, unitSeconds } = await measureThroughput(site, options, servers);
  yield timeRow(`Two servers, ${CLIENTS} clients: time for each decision`, secondsPerDecision, unitSeconds);
};

/** From SIGKILL until a new process has admitted a flow. Postgres stays up. */
export async function timeRestart(site: Site, testbed: Testbed): Promise<number> {
  const elapsed = stopwatch();
  await site.server.kill();
  site.server = await testbed.addServer();
  await site.admit();
  const seconds = elapsed();
  await site.release();
  return seconds;
}
