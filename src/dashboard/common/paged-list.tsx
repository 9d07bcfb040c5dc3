import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Others, TopologyQuery } from "../../client/graphql.js";
import type { Page } from "../../client/pages.js";
import { useTopologyQuery } from "../api/topology.js";
import { count } from "../format.js";
import { Await } from "./states.js";

const PAGE_SIZE = 50;

interface PagedListProps<Item, Variables> {
  /** Takes `$first` and `$after`, and names its connection `page`. */
  readonly operation: TopologyQuery<{ page: Page<Item> & { totalCount: number } }, Variables>;
  readonly filter: Others<Variables>;
  readonly what: string;
  readonly empty: VNode;
  readonly children: (items: readonly Item[]) => ComponentChildren;
}

/** One live page of a list at a time. A new filter starts it again from the first. */
export function PagedList<Item, Variables>(props: PagedListProps<Item, Variables>): VNode {
  return <Pages key={JSON.stringify(props.filter)} {...props} />;
}

function Pages<Item, Variables>({ operation, filter, what, empty, children }: PagedListProps<Item, Variables>): VNode {
  const [cursors, setCursors] = useState<readonly (string | null)[]>([]);
  const loaded = useTopologyQuery(operation, { ...filter, first: PAGE_SIZE, after: cursors.at(-1) });
  const page = loaded.data?.page;
  const before = cursors.length * PAGE_SIZE;
  const back = (): void => setCursors(cursors.slice(0, -1));
  const forward = (): void => void (page?.pageInfo.hasNextPage && setCursors([...cursors, page.pageInfo.endCursor]));

  // The buttons use aria-disabled, as a disabled one would drop the keyboard's focus while a page loads.
  return (
    <>
      <div class="scroll">
        <Await loaded={loaded} what={`Loading ${what}`}>
          {({ page: { nodes } }) => (nodes.length === 0 ? empty : children(nodes))}
        </Await>
      </div>
      {(before > 0 || page?.pageInfo.hasNextPage) && (
        <nav class="pager" aria-label={`Pages of ${what}`}>
          {page && page.nodes.length > 0 && (
            <span>
              {count(before + 1)}–{count(before + page.nodes.length)} of {count(page.totalCount)}
            </span>
          )}
          <button type="button" aria-disabled={before === 0} onClick={back}>
            Previous
          </button>
          <button type="button" aria-disabled={!page?.pageInfo.hasNextPage} onClick={forward}>
            Next
          </button>
        </nav>
      )}
    </>
  );
}
