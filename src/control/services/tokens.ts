import { randomBytes } from "node:crypto";
import { checkName } from "../../network/checks/check-name.js";
import { checkChoice } from "../../network/checks/check-value.js";
import { invalid, quote } from "../../network/input-error.js";
import type { Db } from "../../store/database.js";
import { hashOf } from "../../store/ledger/hash.js";
import { type Principal, ROLES } from "../../store/records.js";
import { findToken, insertToken, revokeToken, tokenPage } from "../../store/tokens.js";
import type { TokenCreateInput, Tokens } from "../facade/tokens.js";
import { checkNames } from "../inputs/check-edit.js";
import { unlessNameTaken } from "./name-taken.js";

const ADMIN: Principal = { name: "admin", role: "ADMIN", topologies: null, expiresAt: null };
/** Enough that a plain hash protects it. */
const SECRET_BYTES = 32;

export function createTokens(db: Db, adminToken: string | undefined): Tokens {
  const adminHash = adminToken ? hashOf(adminToken) : null;
  return {
    async create(actor, input) {
      const principal = checkToken(input);
      const secret = `tb_${randomBytes(SECRET_BYTES).toString("base64url")}`;
      return {
        secret,
        token: await unlessNameTaken("a token", principal.name, insertToken(db, principal, hashOf(secret), actor)),
      };
    },

    async revoke(actor, name) {
      const token = await revokeToken(db, checkName(name, ["name"]), actor);
      if (!token) throw invalid(["name"], `is ${quote(name)}, but there is no such stored token`, "NOT_FOUND");
      return token;
    },

    page: (request) => tokenPage(db, request),

    async authenticate(secret) {
      // Only hashes are compared, so the time that it takes tells nothing of a secret.
      const secretHash = hashOf(secret);
      if (secretHash === adminHash) return ADMIN;
      const token = await findToken(db, { secretHash });
      return token && !token.revokedAt && !hasPassed(token.expiresAt) ? token : null;
    },
  };
}

function checkToken({ name, role, topologies, expiresAt = null }: TokenCreateInput): Principal {
  if (name === ADMIN.name)
    throw invalid(["name"], `is ${quote(name)}, which is kept for the server's own token`, "ALREADY_EXISTS");
  if (topologies?.length === 0) throw invalid(["topologies"], "must name at least one topology, or be omitted for all");
  if (hasPassed(expiresAt)) throw invalid(["expiresAt"], "must be in the future");
  return {
    name: checkName(name, ["name"]),
    role: checkChoice(role, ["role"], ROLES),
    topologies: topologies ? checkNames(topologies, "topologies") : null,
    expiresAt,
  };
}

function hasPassed(time: Date | null): boolean {
  return time !== null && time.getTime() <= Date.now();
}
