import { listNames } from "../../admission/explain/phrases.js";
import { asOf, type Given, type Others, type TopologyQuery } from "../../client/graphql.js";
import { everyNode, type Page } from "../../client/pages.js";
import { TOPOLOGIES } from "../../client/shared.js";
import { quote } from "../../network/input-error.js";
import { CommandError } from "../exit.js";
import type { Client } from "./client.js";

export const PAGE_SIZE = 200;

/** Reads the fields of one topology, as it stands or as of a revision. */
export class TopologyReader {
  constructor(
    private readonly client: Client,
    readonly name: string,
    private readonly revision?: number,
  ) {}

  /** Null if there is no such topology. */
  async find<Fields, Variables>(
    query: TopologyQuery<Fields, Variables>,
    others: Others<Variables>,
  ): Promise<Fields | null> {
    const variables = { ...others, topology: this.name } as unknown as Given<Variables>;
    if (this.revision === undefined) return (await this.client.ask(query, variables)).topology;
    return (await this.client.ask(asOf(this.revision, query), variables)).topology?.asOf ?? null;
  }

  async read<Fields, Variables>(query: TopologyQuery<Fields, Variables>, others: Others<Variables>): Promise<Fields> {
    const fields = await this.find(query, others);
    if (fields) return fields;
    const { topologies } = await this.client.ask(TOPOLOGIES, {});
    const known = listNames(topologies.nodes.map(({ name }) => name)) || "none yet: `tailbound import` makes one";
    throw new CommandError(`There is no topology named ${quote(this.name)}. The server has ${known}.`);
  }

  /** The query takes `$first` and `$after`, and names its connection `page`. */
  list<Node, Variables>(
    query: TopologyQuery<{ page: Page<Node> }, Variables>,
    filter: Others<Variables>,
    limit = Infinity,
  ): AsyncGenerator<Node> {
    return everyNode(async (page) => (await this.read(query, { ...filter, ...page })).page, PAGE_SIZE, limit);
  }
}
