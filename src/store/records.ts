import type { Policy } from "../calculus/policy.js";
import type { NetworkNode } from "../network/checks/check-node.js";
import type { Sla } from "../network/sla.js";

/** The end of a topology's ledger. */
export interface Head {
  /** How many entries there are. */
  readonly sequence: number;
  /** How many of them changed the topology: a rejection does not. */
  readonly revision: number;
  readonly headHash: string;
  readonly lastEntryAt: Date;
}

export interface Topology extends Head {
  readonly id: number;
  readonly name: string;
  readonly policy: Policy;
  readonly createdAt: Date;
  readonly retiredAt: Date | null;
  /** The entries whose time is earlier than that of the entry before. */
  readonly clockSteps: readonly number[];
  /** True where it stands for the topology as of `sequence`, and every read through it shows that moment. */
  readonly historic: boolean;
}

export type Node = NetworkNode;

/** What an SLA target promised from one edit to the next. */
export interface SlaTargetRevision {
  readonly revision: number;
  readonly sla: Sla;
  readonly revisedBy: string;
  readonly revisedAt: Date;
}

export interface SlaTarget extends SlaTargetRevision {
  readonly name: string;
  readonly createdAt: Date;
  readonly retiredAt: Date | null;
}

export interface MarginSample {
  readonly flowName: string;
  readonly revision: number;
  readonly sampledAt: Date;
  readonly meetsSla: boolean;
  readonly delaySeconds: number | null;
  readonly maxDelaySeconds: number;
  readonly marginSeconds: number | null;
  readonly marginShare: number | null;
  readonly exact: boolean;
}

export const ROLES = ["VIEWER", "AUDITOR", "OPERATOR", "ADMIN"] as const;
export type Role = (typeof ROLES)[number];

/** Whoever holds a valid token. */
export interface Principal {
  readonly name: string;
  readonly role: Role;
  /** The topologies that it is limited to, or null for all. */
  readonly topologies: readonly string[] | null;
  readonly expiresAt: Date | null;
}

export interface Token extends Principal {
  readonly createdBy: string;
  readonly createdAt: Date;
  readonly revokedBy: string | null;
  readonly revokedAt: Date | null;
}
