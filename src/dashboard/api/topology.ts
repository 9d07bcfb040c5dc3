import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Given, Others, TopologyQuery } from "../../client/graphql.js";
import type { Request } from "./client.js";
import { useSession } from "./session.js";
import { type Loaded, useLoad } from "./use-load.js";

/** How much longer than a load took to wait before the next. */
export const REST_FACTOR = { light: 4, heavy: 20 } as const;

/** The topology that the page shows. */
export interface OpenTopology {
  readonly name: string;
  readonly changes: EventTarget;
}

export const TopologyContext = createContext<OpenTopology>({ name: "", changes: new EventTarget() });

export async function readTopology<Data, Variables>(
  request: Request,
  operation: TopologyQuery<Data, Variables>,
  variables: Others<Variables> & { topology: string },
  signal?: AbortSignal,
): Promise<Data> {
  const { topology } = await request(operation, variables as Given<Variables>, signal);
  if (!topology) throw new Error(`There is no topology named “${variables.topology}”.`);
  return topology;
}

/** Reads from the open topology, and again whenever that changes unless `pace` is "once". */
export function useTopologyQuery<Data, Variables>(
  operation: TopologyQuery<Data, Variables>,
  variables: Others<Variables>,
  pace: keyof typeof REST_FACTOR | "once" = "light",
): Loaded<Data> {
  const { request } = useSession();
  const { name, changes } = useContext(TopologyContext);
  const all = { ...variables, topology: name };
  const reloading = pace === "once" ? undefined : { changes, restFactor: REST_FACTOR[pace] };
  return useLoad(JSON.stringify(all), (signal) => readTopology(request, operation, all, signal), reloading);
}
