import type { Link } from "../network/link.js";
import { linkPage, linksByName, nodePage, nodesByName } from "../store/network.js";
import type { Obstacle } from "../store/readiness.js";
import type { Node } from "../store/records.js";
import type { Statistics } from "./counters.js";
import type { ControlOptions } from "./options.js";
import { Runtime } from "./runtime.js";
import type { Caller } from "./turns.js";
import { Analyses } from "./use-cases/analyses.js";
import { Decisions, Ledger } from "./use-cases/audit.js";
import { Events } from "./use-cases/events.js";
import { Flows } from "./use-cases/flows.js";
import { Margins } from "./use-cases/margins.js";
import { Parts } from "./use-cases/parts.js";
import { SlaTargets } from "./use-cases/sla-targets.js";
import { Tokens } from "./use-cases/tokens.js";
import { Topologies } from "./use-cases/topologies.js";

export * from "./options.js";
export * from "../store/ledger/entry.js";
export type * from "../store/ledger/filter.js";
export type { KeptHashes, VerificationProgress } from "../store/ledger/verification-run.js";
export * from "../store/ledger/verify-chain.js";
export type { Page, PageRequest } from "../store/page.js";
export * from "../store/records.js";
export * from "../store/service-error.js";
export type { SnapshotUsage } from "../store/snapshots/snapshots.js";
export { ReadTimedOut } from "./read-gate.js";
export { HistoryLost } from "../store/topologies.js";
export type { Statistics } from "./counters.js";
export type { DecisionVerification } from "./use-cases/audit.js";
export type { SlaTargetUpdateResult } from "./use-cases/sla-targets.js";
export type { ChangeResult } from "./use-cases/topologies.js";
export type { TopologySummary } from "./worker/tasks.js";

interface UseCases {
  readonly topologies: Topologies;
  readonly nodes: Parts<Node>;
  readonly links: Parts<Link>;
  readonly flows: Flows;
  readonly slaTargets: SlaTargets;
  readonly decisions: Decisions;
  readonly ledger: Ledger;
  readonly margins: Margins;
  readonly analyses: Analyses;
}

/**
 * Every use case. Inputs are taken as users write them, and checked here. A call fails with an `InputError` if the
 * caller can mend it, and with a `ServiceError` if it could not be served. Who may call what is for the caller to check.
 */
export interface Control extends UseCases {
  readonly tokens: Tokens;
  readonly events: Events;
  /** The same for one caller's reads, which take turns with those of others, and stop when its signal aborts. */
  for(caller: Caller): Control;
  /** Why an admission would not work now, or null if it would. */
  obstacle(): Promise<Obstacle | null>;
  statistics(): Statistics;
  /** Finishes what is queued, ends every event iterator, and lets go of threads and connections. */
  close(): Promise<void>;
}

/** Connections and threads are opened as they are needed. */
export function createControl(options: ControlOptions): Control {
  const runtime = new Runtime(options);
  const control: Control = {
    ...useCasesOn(runtime),
    for: (caller) => ({ ...control, ...useCasesOn(runtime.for(caller)) }),
    tokens: new Tokens(runtime, options.adminToken),
    events: new Events(runtime),
    obstacle: () => runtime.database.obstacle(),
    statistics: () => runtime.counters.read(runtime.threadCount),
    close: () => runtime.close(),
  };
  return control;
}

/** These are made anew for each caller, so what they must remember belongs in the `Runtime`. */
function useCasesOn(runtime: Runtime): UseCases {
  return {
    topologies: new Topologies(runtime),
    nodes: new Parts(runtime, { byName: nodesByName, page: nodePage, within: ({ nodes }) => nodes }),
    links: new Parts(runtime, { byName: linksByName, page: linkPage, within: ({ links }) => links }),
    flows: new Flows(runtime),
    slaTargets: new SlaTargets(runtime),
    decisions: new Decisions(runtime),
    ledger: new Ledger(runtime),
    margins: new Margins(runtime),
    analyses: new Analyses(runtime),
  };
}
