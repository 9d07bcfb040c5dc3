import { Client } from "../client/client.js";
import { mutate } from "../client/mutate.js";
import { ADMIT, CREATE_SLA_TARGET, CREATE_TOPOLOGY } from "../client/operations.js";
import type { Service } from "../serve/start-service.js";
import { LINKS, NODES, requests, SLA_TARGETS, TOPOLOGY } from "./example.js";

/** Stores the example through the API, and requests flows until one is rejected. */
export async function loadExample(service: Service, print: (text: string) => void): Promise<void> {
  const client = new Client({ TAILBOUND_URL: service.origin, TAILBOUND_TOKEN: service.adminToken });
  await mutate(client, CREATE_TOPOLOGY, { name: TOPOLOGY, nodes: NODES, links: LINKS });
  for (const target of SLA_TARGETS) await mutate(client, CREATE_SLA_TARGET, target);
  print(`The topology "${TOPOLOGY}" has ${NODES.length} cities and ${LINKS.length} links. Requesting flows:\n`);
  for (const flow of requests()) {
    const { decision } = await mutate(client, ADMIT, { topology: TOPOLOGY, flow });
    print(`${flow.name} (${flow.from} to ${flow.to})\n  ${decision?.explanation}`);
    if (decision?.verdict !== "ADMITTED") return;
  }
}
