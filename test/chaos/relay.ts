import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";

interface Pair {
  near: Socket;
  far: Socket;
  /** Nothing reaches the near end, not even a close. */
  deaf?: boolean;
  /** What the near end has sent and the far end has yet to get. */
  held?: Buffer[];
}

/** A TCP relay to a port on loopback, whose connections can be cut or stalled without a word to either end. */
export async function startRelay(firstPort: number) {
  let targetPort: number | null = firstPort;
  const pairs = new Set<Pair>();
  let inspect: ((pair: Pair, data: Buffer) => void) | undefined;
  const server = createServer({ noDelay: true }, (near) => {
    if (targetPort === null) return void near.destroy();
    const far = connect({ port: targetPort, host: "127.0.0.1", noDelay: true });
    const pair: Pair = { near, far };
    pairs.add(pair);
    near.on("data", (data) => {
      inspect?.(pair, data);
      if (pair.held) pair.held.push(data);
      else far.write(data);
    });
    far.on("data", (data) => pair.deaf || near.write(data));
    near.on("error", () => {}).on("close", () => pair.held || far.end());
    far.on("error", () => {});
    far.on("close", () => {
      if (pair.deaf) return;
      near.end();
      pairs.delete(pair);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const cut = () => {
    pairs.forEach(({ near, far }) => [near, far].forEach((socket) => socket.destroy()));
    pairs.clear();
  };
  /** Sends new connections to another port, or with null turns them away. */
  const redirect = (port: number | null) => void (targetPort = port);
  /** Whether the request that `stallAt` waits for has yet to come. */
  const isWaiting = () => inspect !== undefined;
  const close = () => {
    server.close();
    cut();
  };
  /** Stops forwarding on the connections that are open. New ones work. */
  const stall = () => pairs.forEach((pair) => Object.assign(pair, { deaf: true, held: [] }));

  /**
   * Holds up the next request that contains `text`, or only its answer. With `after`, the connection's request before it
   * must contain that. The returned function lets Postgres finish it.
   */
  function stallAt(text: string, what: "request" | "answer", after?: string) {
    let caught: Pair;
    const previous = new Map<Pair, Buffer>();
    inspect = (pair, data) => {
      const follows = after === undefined || previous.get(pair)?.includes(after);
      previous.set(pair, data);
      if (!follows || !data.includes(text)) return;
      caught = Object.assign(pair, { deaf: true, held: what === "request" ? [] : undefined });
      inspect = undefined;
    };
    return async () => {
      if (!caught.far.closed) await once(caught.far.end(Buffer.concat(caught.held ?? [])), "close");
    };
  }
  return { port: (server.address() as AddressInfo).port, cut, redirect, stall, stallAt, isWaiting, close };
}
