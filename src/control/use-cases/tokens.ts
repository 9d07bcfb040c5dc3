import { randomBytes } from "node:crypto";
import { checkName } from "../../network/checks/check-name.js";
import { checkChoice } from "../../network/checks/check-value.js";
import { invalid, quote } from "../../network/input-error.js";
import { unlessNameTaken } from "../../store/database-error.js";
import type { Db } from "../../store/database.js";
import { hashOf } from "../../store/ledger/hash.js";
import type { Page, PageRequest } from "../../store/page.js";
import { type Principal, type Role, ROLES, type Token } from "../../store/records.js";
import { findToken, insertToken, revokeToken, tokenPage } from "../../store/tokens.js";
import { checkNames } from "../checks.js";

const ADMIN: Principal = { name: "admin", role: "ADMIN", topologies: null, expiresAt: null };
/** Enough that a plain hash protects it. */
const SECRET_BYTES = 32;

export interface TokenCreateInput {
  name: string;
  role: Role;
  /** All topologies if omitted. */
  topologies?: string[] | null;
  expiresAt?: Date | null;
}

export class Tokens {
  private readonly adminHash: string | null;

  constructor(
    private readonly db: Db,
    adminToken: string | undefined,
  ) {
    this.adminHash = adminToken ? hashOf(adminToken) : null;
  }

  /** The secret is returned this once. A name is never used twice, since the ledger knows its actors by name. */
  async create(actor: string, input: TokenCreateInput): Promise<{ token: Token; secret: string }> {
    const principal = checkToken(input);
    const secret = `tb_${randomBytes(SECRET_BYTES).toString("base64url")}`;
    const insertion = insertToken(this.db, principal, hashOf(secret), actor);
    return { secret, token: await unlessNameTaken("a token", principal.name, insertion) };
  }

  async revoke(actor: string, name: string): Promise<Token> {
    const token = await revokeToken(this.db, checkName(name, ["name"]), actor);
    if (!token) throw invalid(["name"], `is ${quote(name)}, but there is no such stored token`, "NOT_FOUND");
    return token;
  }

  page(request: PageRequest): Promise<Page<Token>> {
    return tokenPage(this.db, request);
  }

  /** Null if it is unknown, expired or revoked. Nothing is cached, so a revocation holds on every server at once. */
  async authenticate(secret: string): Promise<Principal | null> {
    // Only hashes are compared, so the time that it takes tells nothing of a secret.
    const secretHash = hashOf(secret);
    if (secretHash === this.adminHash) return ADMIN;
    const token = await findToken(this.db, { secretHash });
    return token && !token.revokedAt && !hasPassed(token.expiresAt) ? token : null;
  }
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
