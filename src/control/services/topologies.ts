import { checkLinks } from "../../network/checks/check-link.js";
import { checkName } from "../../network/checks/check-name.js";
import { checkNodes } from "../../network/checks/check-node.js";
import { InputError, invalid } from "../../network/input-error.js";
import { appendToLedger } from "../../store/ledger/append.js";
import { headAfter, sealEntry } from "../../store/ledger/entry-text.js";
import type { Outcome } from "../../store/ledger/entry.js";
import { entryAt } from "../../store/ledger/read.js";
import { nameOf } from "../../store/page.js";
import { ServiceError } from "../../store/service-error.js";
import { insertTopology, topologiesByName, topologyById, topologyPage } from "../../store/topologies.js";
import type { ChangeResult, Topologies, TopologyCreateInput, WriteInput } from "../facade/topologies.js";
import { checkEdit, checkReports } from "../inputs/check-edit.js";
import { checkFilter } from "../inputs/check-filter.js";
import { checkPolicy } from "../inputs/check-policy.js";
import type { Runtime } from "../runtime.js";
import type { Action } from "../worker/command.js";
import { withEnds } from "../worker/node-edit.js";
import { unlessNameTaken } from "./name-taken.js";
import { changeResultOf, submit } from "./submit.js";

export function createTopologies(runtime: Runtime): Topologies {
  const { database, past } = runtime;
  const change = async (actor: string, input: WriteInput, action: Action): Promise<ChangeResult> =>
    changeResultOf(await submit(runtime, { kind: action.kind, actor, input, check: () => action }));

  return {
    async create(actor, input) {
      const name = checkName(input.name, ["name"]);
      const outcome = creationOf(input);
      const creation = database.transaction(async (db) => {
        const empty = await insertTopology(db, name);
        const entry = sealEntry(
          name,
          empty,
          { kind: "TOPOLOGY_CREATE", actor, idempotencyKey: null, request: input },
          outcome,
        );
        await appendToLedger(db, { topologyId: empty.id, entries: [entry], slaTargets: [] });
        return { entry, topology: await topologyById(db, empty.id) };
      });
      const { entry, topology } = await unlessNameTaken("a topology", name, creation);
      runtime.counters.countCommit([entry]);
      return topology;
    },

    update: async (actor, input) => change(actor, input, { kind: "TOPOLOGY_UPDATE", edit: checkEdit(input) }),
    retire: (actor, input) =>
      change(actor, input, { kind: "TOPOLOGY_RETIRE", releaseFlows: input.releaseFlows ?? false }),

    async reportLinks(actor, input) {
      const action = { kind: "LINK_REPORT", reports: checkReports(input) } as const;
      return change(actor, input, action).catch((error: unknown) => {
        // Left unrecorded, a link that has failed would go on taking flows.
        if (!(error instanceof ServiceError && error.code === "DEADLINE_EXCEEDED")) throw error;
        return change(actor, input, { ...action, outOfTime: true });
      });
    },

    whatIf: (topology, question) => runtime.read("study", topology, "whatIf", question),

    byNames: (names) => topologiesByName(database.db, names),
    page: (filter, request) => topologyPage(database.db, filter, request),

    async asOf(topology, { revision, time }) {
      const moment = revision ?? checkFilter({ time }).time;
      if (moment == null || (revision != null && time != null))
        throw new InputError("Give exactly one of `revision` and `time`.");
      const entry = await entryAt(database.db, topology.id, moment);
      if (!entry && revision != null)
        throw invalid(["revision"], `is ${revision}, but the topology has had no such revision`, "NOT_FOUND");
      if (!entry) return null;
      const then = { ...topology, ...headAfter(entry), historic: true };
      const { policy, retired } = await past.contents(then);
      return { ...then, policy, retiredAt: retired ? topology.retiredAt : null };
    },
  };
}

function creationOf(input: TopologyCreateInput): Outcome {
  const setLinks = checkLinks(input.links, ["links"]);
  const setNodes = withEnds(checkNodes(input.nodes ?? [], ["nodes"]), setLinks);
  return {
    explanation: `Created. Nodes: ${setNodes.length}. Links: ${setLinks.length}.`,
    effect: { setNodes, setLinks, policy: checkPolicy(input.policy) },
    decisions: [],
    consequences: null,
    flowNames: [],
    linkNames: setLinks.map(nameOf),
  };
}
