import { exactRate, formatDuration } from "../../../src/network/quantities/format.js";
import { parseRate } from "../../../src/network/quantities/parse.js";
import type { Scenario } from "../bench.js";
import { measureChurn } from "../churn.js";
import { generateMesh } from "../mesh.js";
import { memoryRow, rounded, timeRow } from "../table.js";
import { timeRestart } from "./servers.js";

const GROWTH = 10;
const MOST_RESIDENT_BYTES = 1.5e9;

export const manyFlows: Scenario = async function* (bench) {
  const { options, testbed } = bench;
  const usual = await bench.usualChurn();
  const flowCount = GROWTH * options.flows;
  const title = `${rounded(flowCount)} flows`;
  const site = await bench.filledSite(title, bench.linksAt(exactRate(GROWTH * parseRate(options.rate))), flowCount);
  const [filledBytes, databaseBytes] = [await site.server.residentBytes(), await testbed.databaseBytes()];

  const { unit, admission } = await measureChurn(site, options);
  yield timeRow(
    `${title}: admission, median`,
    admission.median,
    unit.median,
    (2 * usual.admission.median) / usual.unit.median,
  );
  yield timeRow(`${title}: 99th percentile`, admission.quantile(0.99), unit.median);
  const bytes = Math.max(filledBytes, await site.server.residentBytes());
  yield memoryRow(`${title}: resident memory`, bytes, MOST_RESIDENT_BYTES);
  yield { what: `${title}: database, for each flow`, figure: `${rounded(databaseBytes / flowCount / 1e3)} kB` };
  yield { what: `${title}: restart to first decision`, figure: formatDuration(await timeRestart(site, testbed)) };
};

export const largeMesh: Scenario = async function* (bench) {
  const { largeNodes, rate, seed, flows } = bench.options;
  const title = `${largeNodes} nodes`;
  const site = await bench.filledSite(title, generateMesh(largeNodes, rate, seed), flows);
  const { unit, admission } = await measureChurn(site, bench.options);
  yield timeRow(`${title}: admission, median of ${admission.count}`, admission.median, unit.median);
  yield timeRow(`${title}: 99th percentile`, admission.quantile(0.99), unit.median);
  yield memoryRow(`${title}: resident memory`, await site.server.residentBytes());
};
