import { randomBytes } from "node:crypto";
import { LRUCache } from "lru-cache";
import { checkName } from "../../network/checks/check-name.js";
import { checkChoice } from "../../network/checks/check-value.js";
import { invalid, quote } from "../../network/input-error.js";
import { unlessNameTaken } from "../../store/database-error.js";
import { hashOf } from "../../store/ledger/hash.js";
import { databaseTime } from "../../store/ledger/time.js";
import type { Page, PageRequest } from "../../store/page.js";
import { type Principal, type Role, ROLES, type Token } from "../../store/records.js";
import { holdTokenNames, insertToken, revokeToken, tokenPage, validToken } from "../../store/tokens.js";
import { checkNames } from "../checks.js";
import type { Runtime } from "../runtime.js";
import { checkTokenName, refuseLookAlike } from "../token-names.js";

const ADMIN: Principal = { name: "admin", role: "ADMIN", topologies: null, expiresAt: null };
/** Enough that a plain hash protects it. */
const SECRET_BYTES = 32;
const MOST_TOKENS_REMEMBERED = 10_000;

export interface TokenCreateInput {
  name: string;
  role: Role;
  /** All topologies if omitted. */
  topologies?: string[] | null;
  expiresAt?: Date | null;
}

export class Tokens {
  private readonly adminHash: string | null;
  private readonly workedBefore = new LRUCache<string, true>({ max: MOST_TOKENS_REMEMBERED });

  constructor(
    private readonly runtime: Runtime,
    adminToken: string | undefined,
  ) {
    this.adminHash = adminToken ? hashOf(adminToken) : null;
  }

  /** The secret is returned this once. A name is never used twice, since the ledger knows its actors by name. */
  async create(actor: string, input: TokenCreateInput): Promise<{ token: Token; secret: string }> {
    const principal = checkToken(input);
    const secret = `tb_${randomBytes(SECRET_BYTES).toString("base64url")}`;
    const insertion = this.runtime.database.transaction(async (db) => {
      const createdAt = await databaseTime(db);
      if (principal.expiresAt && principal.expiresAt <= createdAt)
        throw invalid(["expiresAt"], "must be in the future");
      refuseLookAlike(principal.name, [ADMIN.name, ...(await holdTokenNames(db))]);
      return insertToken(db, principal, { secretHash: hashOf(secret), createdBy: actor, createdAt });
    });
    return { secret, token: await unlessNameTaken("a token", principal.name, insertion) };
  }

  async revoke(actor: string, name: string): Promise<Token> {
    const token = await revokeToken(this.runtime.database.db, checkName(name, ["name"]), actor);
    if (!token) throw invalid(["name"], `is ${quote(name)}, but there is no such stored token`, "NOT_FOUND");
    return token;
  }

  page(request: PageRequest): Promise<Page<Token>> {
    return tokenPage(this.runtime.database.db, request);
  }

  /** Null if it is unknown, expired or revoked. It is looked up each time, so a revocation holds on every server at once. */
  async authenticate(secret: string): Promise<Principal | null> {
    // Only hashes are compared, so the time that it takes tells nothing of a secret.
    const secretHash = hashOf(secret);
    if (secretHash === this.adminHash) return ADMIN;
    // A flood of guesses takes its turns among the readers, and so holds up no token that has worked before.
    const { database, background } = this.runtime;
    const token = await validToken((this.workedBefore.get(secretHash) ? database : background).db, secretHash);
    this.workedBefore.set(secretHash, token ? true : undefined);
    return token;
  }
}

function checkToken({ name, role, topologies, expiresAt = null }: TokenCreateInput): Principal {
  if (name === ADMIN.name)
    throw invalid(["name"], `is ${quote(name)}, which is kept for the server's own token`, "ALREADY_EXISTS");
  if (topologies?.length === 0) throw invalid(["topologies"], "must name at least one topology, or be omitted for all");
  return {
    name: checkTokenName(name),
    role: checkChoice(role, ["role"], ROLES),
    topologies: topologies ? checkNames(topologies, "topologies") : null,
    expiresAt,
  };
}
