import { formatDuration } from "../../../src/network/quantities/format.js";
import type { Bench, Scenario } from "../bench.js";
import { measureChurn } from "../churn.js";
import { LedgerFiller } from "../ledger-filler.js";
import { announce } from "../progress.js";
import type { Site } from "../site.js";
import { rounded } from "../table.js";
import { repeat, stopwatch, Times } from "../timing.js";
import { timeRestart } from "./servers.js";

const GROWTH = 10;
const MOST_SLOWDOWN = 1.5;
/** Generous, for the check of free space. The write-ahead log comes on top. */
const MOST_BYTES_FOR_AN_ENTRY = 6000;
const LOG_BYTES = 2e9;
const RESTARTS = 3;
const MOMENTS = 30;
const REPLAYS = 5;
const PAGES = 20;
const ENTRIES_VERIFIED = 10_000;
/** Steps of this share spread any number of them evenly. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export const history: Scenario = async function* (bench) {
  const { options, testbed } = bench;
  const sizes = [Math.ceil(options.entries / GROWTH), options.entries];
  const [needed, free] = [MOST_BYTES_FOR_AN_ENTRY * options.entries + LOG_BYTES, await testbed.freeBytes()];
  if (free < needed)
    throw new Error(`It needs ${rounded(needed / 1e9)} GB of disk, and ${rounded(free / 1e9)} GB are free.`);
  const site = await bench.filledSite("History", bench.linksAt(options.rate), options.flows);
  const filler = await LedgerFiller.start(site, testbed);

  const stages = [];
  for (const size of sizes) {
    announce(`Filling the ledger to ${size} entries`);
    await filler.fillTo(size);
    announce(`Timing at ${size} entries`);
    const { sequence, snapshots } = await read(site, "sequence snapshots { bytes }");
    const bytes = await testbed.databaseBytes();
    stages.push({ sequence, bytes, snapshotBytes: snapshots.bytes, times: await timeAll(bench, site, filler) });
  }

  const [short, long] = stages;
  for (const [what, before] of short.times) {
    const after = long.times.get(what)!;
    yield {
      what: `History: ${what}`,
      figure: `${formatDuration(before)}, then ${formatDuration(after)}: ${rounded(after / before)} times`,
      target: `${MOST_SLOWDOWN} times`,
      met: after <= MOST_SLOWDOWN * before,
    };
  }
  const added = long.sequence - short.sequence;
  yield { what: "History: database, for each entry", figure: `${rounded((long.bytes - short.bytes) / added)} B` };
  yield {
    what: "History: snapshots' part of that",
    figure: `${rounded((long.snapshotBytes - short.snapshotBytes) / added)} B`,
  };
  yield { what: "History: verification from a kept hash", figure: `${rounded(await verifyTail(site))} entries/s` };
  bench.notes.push(
    `History: each time is at ${rounded(short.sequence)} entries, and then at ${rounded(long.sequence)}.`,
  );
};

async function timeAll({ options, testbed }: Bench, site: Site, filler: LedgerFiller): Promise<Map<string, number>> {
  const timed = async (count: number, step: (share: number) => Promise<unknown>) => {
    const times = new Times();
    await repeat(
      count,
      options.seconds,
      async (round) => void (await times.of(() => step(((round + 1) * GOLDEN) % 1))),
    );
    return times;
  };
  const { revision } = await read(site, "revision");
  const restarts = new Times();
  for (let round = 0; round < RESTARTS; round++) restarts.add(await timeRestart(site, testbed));

  const pastAt = (share: number) =>
    read(site, `asOf(revision: ${Math.ceil(share * revision)}) { flows(first: 50) { nodes { name } } }`);
  await pastAt(1);
  const moments = await timed(MOMENTS, pastAt);
  const replays = await timed(REPLAYS, async (share) => {
    const { decisions } = await read(
      site,
      `decisions(flow: "${filler.flowAt(share)}", first: 1) { nodes { verification { verdictAgrees } } }`,
    );
    if (!decisions.nodes[0].verification.verdictAgrees) throw new Error("A replay gave another verdict.");
  });

  const link = `link: ${JSON.stringify(site.flows[0].path[0])}`;
  const pageOf = (filter: string) =>
    read(site, `decisions(first: 50, ${filter}) { totalCount nodes { flowName verdict explanation } }`);
  const pages = new Map<string, number>();
  const filters = {
    "": "",
    " on a link": link,
    " that were rejected": "verdict: REJECTED",
    " that a token had admitted": `actor: "admin", verdict: ADMITTED`,
  };
  for (const [what, filter] of Object.entries(filters)) {
    await timed(PAGES, () => pageOf(filter));
    pages.set(`a page of decisions${what}, with its total`, (await timed(PAGES, () => pageOf(filter))).median);
  }

  const { admission } = await measureChurn(site, { ...options, rounds: Math.ceil(options.rounds / 4) });
  return new Map([
    ["restart to first decision, median", restarts.median],
    ["`asOf` any revision, median", moments.median],
    ["`asOf` any revision, 90th percentile", moments.quantile(0.9)],
    ["a replay, median", replays.median],
    ...pages,
    ["an admission, median", admission.median],
  ]);
}

/** Entries a second. It also shows that the copied entries and their snapshots are sound. */
async function verifyTail(site: Site): Promise<number> {
  const { sequence } = await read(site, "sequence");
  const kept = Math.max(1, sequence - ENTRIES_VERIFIED);
  const { hash } = (await read(site, `ledgerEntry(sequence: ${kept}) { hash }`)).ledgerEntry;
  const elapsed = stopwatch();
  const { problem } = (await read(site, `ledgerVerification(afterHash: "${hash}") { problem }`)).ledgerVerification;
  if (problem) throw new Error(problem);
  return (sequence - kept) / elapsed();
}

async function read({ server, topology }: Site, fields: string): Promise<any> {
  return (await server.query(`{ topology(name: "${topology}") { ${fields} } }`)).topology;
}
