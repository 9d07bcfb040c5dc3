import { graphql } from "../../client/graphql.js";
import { counted } from "../../network/counted.js";
import { Client } from "../client/client.js";
import { mutate } from "../client/mutate.js";
import { TopologyReader } from "../client/topology.js";
import { EXIT_CODES } from "../exit.js";
import { print, printJson, remark } from "../output/print.js";

export interface SnapshotsOptions {
  readonly topology: string;
  readonly rebuild?: boolean;
  readonly json?: boolean;
}

const SNAPSHOTS = graphql(`query ($topology: String!) { topology(name: $topology) {
  sequence snapshots { count bytes lastSequence }
} }`);
const REBUILD = graphql(`mutation ($input: SnapshotsRebuildInput!) { payload: snapshotsRebuild(input: $input) {
  deletedCount userErrors { message code }
} }`);

export async function auditSnapshots({ topology, rebuild, json }: SnapshotsOptions): Promise<number> {
  const client = new Client();
  if (rebuild) {
    const { deletedCount } = await mutate(client, REBUILD, { topology });
    remark(`Deleted ${counted(deletedCount ?? 0, "snapshot")}. The server builds new ones in the background.`);
  }
  const { sequence, snapshots } = await new TopologyReader(client, topology).read(SNAPSHOTS, {});
  const { count, bytes, lastSequence } = snapshots;
  if (json) printJson({ ...snapshots, entryCount: sequence });
  else if (count === 0) print(`There is no snapshot of the ledger's ${counted(sequence, "entry", "entries")}.`);
  else print(`${counted(count, "snapshot")} in ${counted(bytes, "byte")}, up to entry ${lastSequence} of ${sequence}.`);
  return EXIT_CODES.ok;
}
