import { createClient } from "graphql-ws";
import { useEffect, useState } from "preact/hooks";
import { graphql, textOf } from "../../client/graphql.js";
import { TOPOLOGY } from "../../client/shared.js";
import { graphqlUrl } from "./client.js";
import { useSession } from "./session.js";
import { type OpenTopology, readTopology } from "./topology.js";

const EVENTS = [
  textOf(graphql("subscription ($topology: String!) { decisionMade(topology: $topology) { sequence } }")),
  textOf(graphql("subscription ($topology: String!) { marginChanged(topology: $topology) { revision } }")),
];
const POLL_MS = 5000;
const RECONNECT_MS = 2000;

export type LiveStatus = "connecting" | "live" | "reconnecting";

/**
 * Fires the topology's "change" event on each decision and moved margin. It also polls the ledger's head, since a
 * change that moves no margin, such as the failure of an idle link, has no subscription.
 */
export function useLive({ name: topology, changes }: OpenTopology): LiveStatus {
  const { token, request } = useSession();
  const [status, setStatus] = useState<LiveStatus>("connecting");

  useEffect(() => {
    const announce = (): void => void changes.dispatchEvent(new Event("change"));
    let open = true;
    const client = createClient({
      url: graphqlUrl().replace(/^http/, "ws"),
      connectionParams: { authorization: `Bearer ${token}` },
      retryAttempts: Infinity,
      shouldRetry: () => open,
      retryWait: () => new Promise((resolve) => setTimeout(resolve, RECONNECT_MS)),
      on: { connected: () => setStatus("live"), closed: () => setStatus("reconnecting") },
    });

    // The server ends a subscription when it drains, or when its reader falls behind.
    function follow(query: string): void {
      const again = (): void => void setTimeout(() => open && follow(query), RECONNECT_MS);
      client.subscribe({ query, variables: { topology } }, { next: announce, error: again, complete: again });
    }
    EVENTS.forEach(follow);

    // The first answer counts as a change, since what the page has loaded may be older.
    let known: number | undefined;
    async function poll(): Promise<void> {
      const head = await readTopology(request, TOPOLOGY, { topology }).catch(() => undefined);
      if (head?.sequence !== known) announce();
      known = head?.sequence;
    }
    void poll();
    const timer = setInterval(() => void poll(), POLL_MS);

    return () => {
      open = false;
      clearInterval(timer);
      void Promise.resolve(client.dispose()).catch(() => undefined);
    };
  }, [topology, token]);

  return status;
}
