import { formatDuration } from "../../../src/network/quantities/format.js";
import type { Scenario } from "../bench.js";
import { stopwatch } from "../timing.js";

const WHAT_IF = `query ($name: String!) { topology(name: $name) { whatIf { explanation } } }`;

/** It includes loading the copy of the topology that long analyses use. */
export const whatIf: Scenario = async function* (bench) {
  const site = await bench.usualSite();
  const elapsed = stopwatch();
  const failures = (await site.server.query(WHAT_IF, { name: site.topology })).topology.whatIf;
  yield { what: `What-if for each of ${failures.length} links`, figure: formatDuration(elapsed()) };
};
