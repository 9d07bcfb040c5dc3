import { listNames } from "../../admission/explain/phrases.js";
import { quote } from "../../network/input-error.js";
import { CommandError } from "../exit.js";
import type { Client } from "./client.js";

const PAGE_SIZE = 200;

/** An argument of a field: its GraphQL type and its value. It is left out where the value is undefined. */
export type Arguments = Readonly<Record<string, readonly [type: string, value: unknown]>>;

export interface Page<Node> {
  readonly nodes: Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

export const PAGE_INFO = "pageInfo { hasNextPage endCursor }";

/** Up to `limit` nodes of a connection, fetched as they are needed. */
export async function* everyNode<Node>(
  readPage: (page: { first: number; after: string | null }) => Promise<Page<Node>>,
  limit = Infinity,
): AsyncGenerator<Node> {
  let after: string | null = null;
  for (let left = limit; left > 0;) {
    const { nodes, pageInfo } = await readPage({ first: Math.min(left, PAGE_SIZE), after });
    yield* nodes;
    left = pageInfo.hasNextPage ? left - nodes.length : 0;
    after = pageInfo.endCursor;
  }
}

export async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const list: Item[] = [];
  for await (const item of items) list.push(item);
  return list;
}

/** Reads the fields of one topology, as it stands or as of a revision. */
export class TopologyReader {
  constructor(
    private readonly client: Client,
    readonly name: string,
    private readonly revision?: number,
  ) {}

  /** Null if there is no such topology. Users' values travel as variables, never in the query's text. */
  async find<Fields>(selection: string, args: Arguments = {}): Promise<Fields | null> {
    const declared = Object.entries(args).map(([name, [type]]) => `, $${name}: ${type}`);
    const values = Object.fromEntries(Object.entries(args).map(([name, [, value]]) => [name, value]));
    const fields = this.revision === undefined ? selection : `asOf(revision: ${this.revision}) { ${selection} }`;
    const { topology } = await this.client.ask<{ topology: (Fields & { asOf?: Fields }) | null }>(
      `query ($topology: String!${declared.join("")}) { topology(name: $topology) { ${fields} } }`,
      { ...values, topology: this.name },
    );
    return topology?.asOf ?? topology;
  }

  async read<Fields>(selection: string, args: Arguments = {}): Promise<Fields> {
    const fields = await this.find<Fields>(selection, args);
    if (fields) return fields;
    const { topologies } = await this.client.ask<{ topologies: Page<{ name: string }> }>(
      "{ topologies { nodes { name } } }",
    );
    const known = listNames(topologies.nodes.map(({ name }) => name)) || "none yet: `tailbound import` makes one";
    throw new CommandError(`There is no topology named ${quote(this.name)}. The server has ${known}.`);
  }

  list<Node>(field: string, selection: string, filter: Arguments = {}, limit = Infinity): AsyncGenerator<Node> {
    return everyNode(async ({ first, after }) => {
      const args: Arguments = { ...filter, first: ["Int", first], after: ["String", after] };
      const passed = Object.keys(args).map((name) => `${name}: $${name}`);
      const connection = `page: ${field}(${passed.join(", ")}) { nodes { ${selection} } ${PAGE_INFO} }`;
      return (await this.read<{ page: Page<Node> }>(connection, args)).page;
    }, limit);
  }
}
