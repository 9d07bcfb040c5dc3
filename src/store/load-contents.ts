import { applyEffect, type Contents, emptyContents } from "./contents.js";
import type { Database, Db } from "./database.js";
import { readFlows } from "./flows.js";
import { allLinks, NODE_COLUMNS } from "./network.js";
import type { Topology } from "./records.js";
import { topologyById } from "./topologies.js";

const FLOWS_IN_A_READ = 2000;

/** A topology's head and its tables, as of one moment. */
export function loadPresent(database: Database, id: number): Promise<{ topology: Topology; contents: Contents }> {
  return database.transaction(async (db) => {
    const topology = await topologyById(db, id);
    return { topology, contents: await loadContents(db, topology) };
  }, "RepeatableRead");
}

/** Reads the tables. Call it in a transaction that sees one moment, or that has locked the topology. */
export async function loadContents(db: Db, topology: Topology): Promise<Contents> {
  const contents = emptyContents();
  const all = { where: { topologyId: topology.id }, orderBy: { name: "asc" } } as const;
  applyEffect(contents, {
    setNodes: await db.node.findMany({ ...all, select: NODE_COLUMNS }),
    setLinks: await allLinks(db, topology.id),
    policy: topology.policy,
    retire: topology.retiredAt ? true : undefined,
  });
  for (let after: string | null = null; ;) {
    const setFlows = await readFlows(db, topology.id, {}, after, FLOWS_IN_A_READ);
    applyEffect(contents, { setFlows });
    if (setFlows.length < FLOWS_IN_A_READ) return contents;
    after = setFlows[FLOWS_IN_A_READ - 1].name;
  }
}
