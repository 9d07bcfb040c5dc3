export interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

/** Up to `limit` nodes of a connection, fetched as they are needed. */
export async function* everyNode<Node>(
  readPage: (page: { first: number; after: string | null }) => Promise<Page<Node>>,
  pageSize: number,
  limit = Infinity,
): AsyncGenerator<Node> {
  let after: string | null = null;
  for (let left = limit; left > 0;) {
    const { nodes, pageInfo } = await readPage({ first: Math.min(left, pageSize), after });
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
