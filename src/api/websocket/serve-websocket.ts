import type { IncomingMessage } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { FastifyInstance } from "fastify";
import { CloseCode, handleProtocols, type Server } from "graphql-ws";
import { type WebSocket, WebSocketServer } from "ws";
import type { ErrorLog } from "../errors/format-error.js";
import type { Gate } from "../gate.js";
import { type ApiLimits, overLimit } from "../limits/limits.js";
import { GRAPHQL_PATH } from "../routes/graphql.js";
import { declineUpgrade } from "./decline-upgrade.js";
import { createProtocol, noteCancellation, type Peer } from "./protocol.js";

const GOING_AWAY = 1001;
const POLICY_VIOLATION = 1008;
const MESSAGE_TOO_BIG = 1009;
const KEEP_ALIVE_MILLISECONDS = 30_000;
const CLOSE_MILLISECONDS = 2000;

/** Serves graphql-ws at the GraphQL address. The returned function answers what is running, then closes each socket. */
export function serveWebSocket(app: FastifyInstance, gate: Gate): () => Promise<void> {
  const running = new Set<unknown>();
  const protocol = createProtocol(gate, app.errors, running);
  // ws cuts off a message past `maxPayload` without a reason, so that is set above the limit which is named.
  const maxPayload = 2 * gate.limits.bodyBytes;
  const server = new WebSocketServer({ noServer: true, path: GRAPHQL_PATH, maxPayload, handleProtocols });
  let draining = false;

  app.server.on("upgrade", (request: IncomingMessage, stream, head) => {
    if (request.headers.upgrade?.toLowerCase() !== "websocket")
      return declineUpgrade(app.server, request, stream, head);
    server.handleUpgrade(request, stream, head, (socket) => {
      keepAlive(socket);
      connect(protocol, { socket, request, operations: new Map() }, gate.limits, app.log, () => draining);
    });
  });

  return async () => {
    draining = true;
    server.close();
    do await nextTurn(await Promise.allSettled(running));
    while (running.size > 0);
    for (const socket of server.clients) close(socket, GOING_AWAY, "The server is shutting down.");
  };
}

function connect(
  protocol: Server<Peer>,
  peer: Peer,
  limits: ApiLimits,
  log: ErrorLog,
  isDraining: () => boolean,
): void {
  const { socket } = peer;
  const fail = (error: unknown): void => {
    log.error({ err: error }, "Internal error on a WebSocket");
    close(socket, CloseCode.InternalServerError, "Internal error.");
  };
  const closed = protocol.opened(
    {
      protocol: socket.protocol,
      close: (code, reason) => close(socket, code, reason),
      // A subscription reads its next event only once this resolves, so a slow client falls behind at no cost in memory.
      send: (message) =>
        new Promise((resolve) => {
          if (socket.bufferedAmount > limits.socketBacklogBytes) {
            close(socket, POLICY_VIOLATION, overLimit(limits, "socketBacklogBytes", "The unread data").message);
          }
          socket.send(message, () => resolve());
        }),
      onMessage: (handle) =>
        socket.on("message", (message: Buffer) => {
          if (message.length > limits.bodyBytes) {
            close(socket, MESSAGE_TOO_BIG, overLimit(limits, "bodyBytes", "The message's size").message);
          }
          if (socket.readyState !== socket.OPEN || isDraining()) return;
          const text = String(message);
          noteCancellation(peer, text);
          handle(text).catch(fail);
        }),
    },
    peer,
  );
  socket.on("error", (error) => log.warn({ cause: error.message }, "A WebSocket client broke the protocol"));
  socket.once("close", (code, reason) => {
    for (const { visit } of peer.operations.values()) visit.end();
    closed(code, String(reason)).catch(fail);
  });
}

/** A client that does not read never answers the closing handshake. */
function close(socket: WebSocket, code?: number, reason?: string): void {
  if (socket.readyState !== socket.OPEN) return;
  socket.close(code, Buffer.byteLength(reason ?? "") <= 123 ? reason : undefined);
  setTimeout(() => socket.terminate(), CLOSE_MILLISECONDS).unref();
}

function keepAlive(socket: WebSocket): void {
  let answered = true;
  const timer = setInterval(() => {
    if (!answered) return socket.terminate();
    answered = false;
    socket.ping();
  }, KEEP_ALIVE_MILLISECONDS);
  socket.on("pong", () => (answered = true));
  socket.once("close", () => clearInterval(timer));
}
