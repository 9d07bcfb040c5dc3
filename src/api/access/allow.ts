import { Extensions } from "type-graphql";
import { type Principal, type Role, ROLES } from "../../control/index.js";
import { quote } from "../../network/input-error.js";
import { ApiError } from "../errors/api-error.js";

/**
 * What a token that is limited to some topologies may do with a field: use it, since it shows nothing of the others;
 * not use it; or use it where the topology that the named argument gives is one of its own.
 */
export type Reach = "ANY_TOKEN" | "UNLIMITED_TOKEN" | { readonly topologyIn: string };

export interface Access {
  readonly role: Role;
  readonly reach: Reach;
}

/** The least role that may use a root field. The schema is not built while one lacks this. */
export function Allow(role: Role, reach: Reach): MethodDecorator {
  return Extensions({ access: { role, reach } satisfies Access });
}

/** For a nested field that needs a higher role than the way to it does. */
export function Needs(role: Role): MethodDecorator {
  return Allow(role, "ANY_TOKEN");
}

export function reaches({ topologies }: Principal, topology: string): boolean {
  return topologies === null || topologies.includes(topology);
}

export function requireRole(principal: Principal, role: Role, what: string): void {
  if (ROLES.indexOf(principal.role) >= ROLES.indexOf(role)) return;
  throw new ApiError("FORBIDDEN", `${what} needs the role ${role}, and this token has ${principal.role}.`);
}

/** The refusal is the same whether or not the topology exists. */
export function requireTopology(principal: Principal, topology: string): void {
  if (!reaches(principal, topology)) {
    throw new ApiError("FORBIDDEN", `This token is limited to topologies other than ${quote(topology)}.`);
  }
}

export function requireAccess(principal: Principal, { role, reach }: Access, what: string, values: object): void {
  requireRole(principal, role, what);
  if (reach === "ANY_TOKEN" || principal.topologies === null) return;
  if (reach === "UNLIMITED_TOKEN") {
    throw new ApiError("FORBIDDEN", `${what} needs a token that is not limited to some topologies.`);
  }
  requireTopology(principal, (values as Record<string, string>)[reach.topologyIn]);
}
