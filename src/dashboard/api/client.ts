import { type Given, type Operation, textOf } from "../../client/graphql.js";
import { collect, everyNode, type Page } from "../../client/pages.js";

export type Request = <Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Given<Variables>,
  signal?: AbortSignal,
) => Promise<Data>;

const PAGE_SIZE = 1000;

interface Answer<Data> {
  readonly data?: Data;
  readonly errors?: readonly { message: string; extensions?: { code?: string } }[];
}

/** Relative, so that the page works below a proxy's path prefix. */
export const graphqlUrl = (): string => new URL("graphql", location.href).href;

/** Every failure is an Error whose message can be shown. `onRefused` hears when the token is of no more use. */
export function createRequest(token: string, onRefused: (message: string) => void): Request {
  return async <Data, Variables>(
    operation: Operation<Data, Variables>,
    variables: Given<Variables>,
    signal?: AbortSignal,
  ) => {
    const response = await fetch(graphqlUrl(), {
      method: "POST",
      headers: { "content-type": "application/json", authorization: `Bearer ${token}` },
      body: JSON.stringify({ query: textOf(operation), variables }),
      signal,
    }).catch(() => null);
    if (!response) throw new Error("The server cannot be reached.");

    const { data, errors } = (await response.json().catch(() => ({}))) as Answer<Data>;
    const error = errors?.[0];
    if (error?.extensions?.code === "UNAUTHENTICATED") onRefused(error.message);
    if (error || !data) throw new Error(error?.message ?? `The server answered with status ${response.status}.`);
    return data;
  };
}

export function allPages<Item>(
  readPage: (page: { first: number; after: string | null }) => Promise<Page<Item>>,
): Promise<Item[]> {
  return collect(everyNode(readPage, PAGE_SIZE));
}
