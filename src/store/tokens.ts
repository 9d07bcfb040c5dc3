import type { Db } from "./database.js";
import type { Token as TokenRow } from "./generated/client.js";
import { byName, nameOf, type Page, pageOf, type PageRequest } from "./page.js";
import type { Principal, Token } from "./records.js";
import { fromColumns } from "./rows/columns.js";

/** The key of the advisory lock under which a token gets its name. */
const NAMING_LOCK = 7_421_101;

/** Every name that was ever given. No other server gives one until the transaction ends. */
export async function holdTokenNames(db: Db): Promise<string[]> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(${NAMING_LOCK}::int, 0)`;
  return (await db.token.findMany({ select: { name: true } })).map(nameOf);
}

export async function insertToken(
  db: Db,
  principal: Principal,
  made: Pick<TokenRow, "secretHash" | "createdBy" | "createdAt">,
): Promise<Token> {
  const scope = { allTopologies: principal.topologies === null, topologies: [...(principal.topologies ?? [])] };
  return tokenOf(await db.token.create({ data: { ...principal, ...scope, ...made } }));
}

/** Null if it is unknown, revoked, or expired by the database's clock. */
export async function validToken(db: Db, secretHash: string): Promise<Token | null> {
  const [row] = await db.$queryRaw<object[]>`
    SELECT * FROM tokens WHERE secret_hash = ${secretHash} AND revoked_at IS NULL AND (expires_at <= now()) IS NOT TRUE`;
  return row ? tokenOf(fromColumns<TokenRow>(row)) : null;
}

/** A token that is already revoked keeps the actor and the time of that. */
export async function revokeToken(db: Db, name: string, revokedBy: string): Promise<Token | null> {
  await db.$executeRaw`UPDATE tokens SET revoked_by = ${revokedBy}, revoked_at = now() WHERE name = ${name} AND revoked_at IS NULL`;
  const row = await db.token.findUnique({ where: { name } });
  return row && tokenOf(row);
}

export async function tokenPage(db: Db, request: PageRequest): Promise<Page<Token>> {
  const rows = await db.token.findMany(byName({}, request));
  return pageOf(rows.map(tokenOf), request, nameOf, () => db.token.count());
}

function tokenOf(row: TokenRow): Token {
  const { name, role, expiresAt, createdBy, createdAt, revokedBy, revokedAt } = row;
  return {
    name,
    role,
    topologies: row.allTopologies ? null : row.topologies,
    expiresAt,
    createdBy,
    createdAt,
    revokedBy,
    revokedAt,
  };
}
