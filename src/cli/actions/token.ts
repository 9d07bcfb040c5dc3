import { type Enum, graphql, type ResultOf } from "../../client/graphql.js";
import { everyNode } from "../../client/pages.js";
import { Client } from "../client/client.js";
import { mutate } from "../client/mutate.js";
import { PAGE_SIZE } from "../client/topology.js";
import { EXIT_CODES } from "../exit.js";
import { printListing, timeText } from "../output/listing.js";
import { print, printJson, remark } from "../output/print.js";
import type { Column } from "../output/table.js";
import { parseTime } from "../parse-time.js";

export interface TokenCreateOptions {
  readonly role: Enum<"Role">;
  readonly topology?: string[];
  readonly expires?: string;
  readonly json?: boolean;
}

const TOKEN = graphql("fragment Token on Token { name role topologies expiresAt revokedAt createdBy createdAt }");
type Token = ResultOf<typeof TOKEN>;

const TOKENS = graphql(
  `query ($first: Int, $after: String) {
    tokens(first: $first, after: $after) { nodes { ...Token } pageInfo { hasNextPage endCursor } }
  }`,
  [TOKEN],
);
const CREATE = graphql(
  `mutation ($input: TokenCreateInput!) {
    payload: tokenCreate(input: $input) { secret token { ...Token } userErrors { message code } }
  }`,
  [TOKEN],
);
const REVOKE = graphql(
  `mutation ($input: TokenRevokeInput!) {
    payload: tokenRevoke(input: $input) { token { ...Token } userErrors { message code } }
  }`,
  [TOKEN],
);

const COLUMNS: Column<Token>[] = [
  { title: "NAME", text: (token) => token.name },
  { title: "ROLE", text: (token) => token.role },
  { title: "TOPOLOGIES", text: (token) => token.topologies?.join(", ") ?? "all" },
  { title: "EXPIRES", text: (token) => (token.expiresAt ? timeText(token.expiresAt) : "never") },
  { title: "REVOKED", text: (token) => token.revokedAt && timeText(token.revokedAt) },
  { title: "MADE BY", text: (token) => token.createdBy },
];

/** The secret alone goes to standard output, so that a script can capture it. */
export async function createToken(
  name: string,
  { role, topology, expires, json }: TokenCreateOptions,
): Promise<number> {
  const expiresAt = expires === undefined ? null : parseTime(expires, "--expires", "ahead").toISOString();
  const input = { name, role, topologies: topology, expiresAt };
  const { token, secret } = await mutate(new Client(), CREATE, input);
  if (json) printJson({ ...token, secret });
  else {
    remark(`Made the ${role} token ${token?.name}. Keep its secret now: it cannot be shown again.`);
    print(secret ?? "");
  }
  return EXIT_CODES.ok;
}

export function listTokens(options: { json?: boolean }): Promise<number> {
  const client = new Client();
  const tokens = (limit: number): AsyncIterable<Token> =>
    everyNode(async (page) => (await client.ask(TOKENS, page)).tokens, PAGE_SIZE, limit);
  return printListing(tokens, COLUMNS, options, "There are no named tokens.");
}

export async function revokeToken(name: string, { json }: { json?: boolean }): Promise<number> {
  const { token } = await mutate(new Client(), REVOKE, { name });
  if (json) printJson(token);
  else print(`Revoked ${token?.name}.`);
  return EXIT_CODES.ok;
}
