import type { IncomingMessage } from "node:http";
import { execute, getOperationAST, locatedError, OperationTypeNode } from "graphql";
import { CloseCode, makeServer, MessageType, parseMessage, type Server, type SubscribePayload } from "graphql-ws";
import type { WebSocket } from "ws";
import type { Context } from "../context.js";
import { ApiError } from "../errors/api-error.js";
import type { ErrorReporter } from "../errors/error-reporter.js";
import type { Gate } from "../gate.js";
import { overLimit } from "../limits/limits.js";
import { dropRepeatedErrors } from "../limits/meter.js";
import { Visit } from "../visit.js";
import { prepareOperation } from "./prepare-operation.js";
import { Session } from "./session.js";

const TRY_AGAIN_LATER = 1013;
/** Longer messages are not parsed a second time. */
const LONGEST_CANCELLATION = 1000;

interface Operation {
  readonly id: string;
  readonly visit: Visit;
  stream?: AsyncGenerator;
}

export interface Peer {
  readonly socket: WebSocket;
  readonly request: IncomingMessage;
  /**
   * What is running, with a subscription's stream. graphql-ws's own list forgets an operation that was cancelled but
   * still runs, and one whose id was used again.
   */
  readonly operations: Map<SubscribePayload, Operation>;
  session?: Session;
}

/** The graphql-ws protocol. `running` holds the queries and mutations that have not been answered yet. */
export function createProtocol(gate: Gate, reporter: ErrorReporter, running: Set<unknown>): Server<Peer> {
  const { limits } = gate;
  const socketsByToken = new Map<string, number>();

  function countSocket(tokenName: string, socket: WebSocket): void {
    const count = (): number => socketsByToken.get(tokenName) ?? 0;
    if (count() >= limits.socketsPerToken) throw overLimit(limits, "socketsPerToken", "This token's number of sockets");
    if (socket.readyState === socket.CLOSED) return;
    socketsByToken.set(tokenName, count() + 1);
    socket.once("close", () => socketsByToken.set(tokenName, count() - 1));
  }

  return makeServer<Record<string, unknown>, Peer>({
    async onConnect({ connectionParams, extra }) {
      const given = connectionParams?.authorization ?? connectionParams?.Authorization;
      const session = new Session(gate, given ?? extra.request.headers.authorization);
      try {
        countSocket((await session.admit()).name, extra.socket);
        extra.session = session;
        return true;
      } catch (error) {
        const { message, extensions } = reporter.report(error);
        extra.socket.close(extensions.retryable ? TRY_AGAIN_LATER : CloseCode.Forbidden, message.slice(0, 120));
        return false;
      }
    },

    async onSubscribe({ extra }, id, payload) {
      const visit = new Visit();
      extra.operations.set(payload, { id, visit });
      try {
        if (extra.operations.size > limits.operationsPerSocket) {
          throw overLimit(limits, "operationsPerSocket", "This socket's number of open operations");
        }
        const prepared = prepareOperation(gate, await sessionOf(extra).admit(), visit, payload);
        if (Array.isArray(prepared)) extra.operations.delete(payload);
        return prepared;
      } catch (error) {
        extra.operations.delete(payload);
        return [error instanceof ApiError ? error : locatedError(error, undefined)];
      }
    },

    execute(args) {
      const result = Promise.resolve(execute(args)).finally(() => running.delete(result));
      running.add(result);
      return result;
    },

    onOperation({ extra }, _id, payload, _args, result) {
      const operation = extra.operations.get(payload);
      if (operation && Symbol.asyncIterator in result) operation.stream = result as AsyncGenerator;
    },

    onComplete: ({ extra }, _id, payload) => finish(extra, payload),

    async onClose({ extra }) {
      await Promise.all([...extra.operations.values()].map(({ stream }) => stream?.return(undefined)));
    },

    async onNext({ extra }, _id, _payload, { document, operationName, contextValue }, { data, errors }) {
      (contextValue as Context).meter.reset();
      dropRepeatedErrors(errors);
      const isEvent = getOperationAST(document, operationName)?.operation === OperationTypeNode.SUBSCRIPTION;
      if (isEvent && data !== undefined) await sessionOf(extra).confirm();
      return { data, errors: errors?.map((error) => reporter.report(error)) };
    },

    onError({ extra }, _id, payload, errors) {
      finish(extra, payload);
      return errors.map((error) => reporter.report(error));
    },
  });
}

/** Stops the reads of the operation that a message cancels. graphql-ws would only hold back the answer. */
export function noteCancellation({ operations }: Peer, message: string): void {
  if (message.length > LONGEST_CANCELLATION || !message.includes(MessageType.Complete)) return;
  try {
    const parsed = parseMessage(message);
    if (parsed.type !== MessageType.Complete) return;
    for (const { id, visit } of operations.values()) if (id === parsed.id) visit.end();
  } catch {
    // graphql-ws closes the socket, and says why.
  }
}

function finish({ operations }: Peer, payload: SubscribePayload): void {
  operations.get(payload)?.visit.end();
  operations.delete(payload);
}

function sessionOf({ session }: Peer): Session {
  if (!session) throw new Error("graphql-ws ran an operation on a socket that it had not accepted.");
  return session;
}
