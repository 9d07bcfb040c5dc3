import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import WebSocket from "ws";
import { burst } from "../control/support.js";
import { mutationText } from "../support/api-client.js";
import type { Deployment } from "./deployment.js";
import type { Oracle } from "./oracle.js";

const CLIENTS = 6;
const PAUSE_MS = 50;
const PATIENCE_MS = 60_000;
const SUBSCRIPTION = 'subscription { decisionMade(topology: "net") { id } }';
const VERIFICATION = `query ($afterHash: String) {
  topology(name: "net") { ledgerVerification(afterHash: $afterHash) { valid problem headHash } } }`;

/** A whole number from 0 to just below `bound`. */
export type Draw = (bound: number) => number;
export type Load = ReturnType<typeof startLoad>;

/** Clients that admit and release through both servers, and a subscriber on each. They tell the oracle all they get. */
export function startLoad({ servers }: Deployment, oracle: Oracle, draw: Draw) {
  const surprises: unknown[] = [];
  const answersBy = [0, 0];
  const streams: string[][] = [[], []];
  const counts = { "retryable errors": 0, "errors to subscribers": 0 };
  const strays: string[] = [];
  let [running, ended] = [true, false];
  onTestFinished(() => void ([running, ended] = [false, true]));

  /** Sends a request to each server in turn, until it is answered. */
  async function insist(turn: number, text: string, variables: object) {
    for (; !ended; turn++) {
      const { era } = oracle;
      const answer = await servers[turn % 2].request(text, variables).catch(() => null);
      if (answer && !answer.errors) return { data: answer.data, era, server: turn % 2 };
      if (answer?.errors?.[0].extensions.retryable) counts["retryable errors"]++;
      else if (answer) throw new Error(JSON.stringify({ variables, answer }));
      await sleep(PAUSE_MS);
    }
    throw new Error("The test has ended.");
  }

  async function write(turn: number, mutation: string, key: string, flow: unknown, fields = "") {
    const input = { topology: "net", flow, idempotencyKey: key };
    const { data, era, server } = await insist(turn, mutationText(mutation, fields), { input });
    const { userErrors, decision } = data[mutation];
    if (typeof flow === "string" && userErrors[0]?.code === "NOT_FOUND") return void oracle.missing.push(flow);
    expect(userErrors).toEqual([]);
    oracle.told.push({ key, id: null, verdict: null, ...decision, era });
    answersBy[server]++;
    return decision?.verdict;
  }

  const release = (turn: number, name: string) => write(turn, "flowRelease", `end of ${name}`, name);

  async function client(index: number) {
    for (let count = 0; running; count++) {
      // Now and then an old request comes again, which the database may have lost since.
      const number = draw(8) === 0 ? Math.max(0, count - draw(10)) : count;
      const name = `client${index}-${number}`;
      const flow = burst(name, { sources: 1 + ((index + number) % 5) });
      const verdict = await write(index, "flowAdmit", name, flow, "decision { id verdict }");
      await sleep(draw(2 * PAUSE_MS));
      if (verdict === "ADMITTED") await release(index + 1, name);
      if (strays.length > 0) await release(index, strays.pop()!);
    }
  }

  async function subscriber(index: number) {
    while (running) {
      const { url, token } = servers[index];
      const ids: string[] = (streams[index] = []);
      oracle.streams.push(ids);
      const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws");
      const send = (message: object) => socket.send(JSON.stringify(message));
      socket.on("open", () => send({ type: "connection_init", payload: { authorization: `Bearer ${token}` } }));
      socket.on("message", (message) => {
        const { type, payload } = JSON.parse(String(message));
        if (type === "connection_ack") send({ type: "subscribe", id: "1", payload: { query: SUBSCRIPTION } });
        else if (type === "next" && !payload.errors) ids.push(payload.data.decisionMade.id);
        else if (type === "complete" && socket.readyState === socket.OPEN) surprises.push("A silent end of events.");
        else if (type === "next" || type === "error") {
          counts["errors to subscribers"]++;
          socket.close();
        }
      });
      await new Promise((resolve) => socket.on("error", () => {}).on("close", resolve));
      await sleep(PAUSE_MS);
    }
  }

  async function until(what: string, holds: () => boolean) {
    const deadline = performance.now() + PATIENCE_MS;
    while (surprises.length === 0 && !holds()) {
      if (performance.now() > deadline) throw new Error(`Waited in vain for ${what}.`);
      await sleep(5);
    }
    expect(surprises).toEqual([]);
  }

  const watched = (work: Promise<void>) => work.catch((error) => void surprises.push(error));
  const clients = Array.from({ length: CLIENTS }, (_, index) => watched(client(index)));
  for (const index of [0, 1]) void watched(subscriber(index));
  let verifiedHash: string;

  return {
    counts,
    until,
    /** Has flows released whose release the database may have lost. */
    releaseLater: (names: string[]) => void strays.push(...names),

    /** Waits until each server has answered some more. */
    progress(answers = 2) {
      const before = [...answersBy];
      return until("both servers to answer", () => answersBy.every((count, at) => count >= before[at] + answers));
    },

    subscribersCatchUp() {
      const from = oracle.told.length;
      const old = new Set(oracle.told.map(({ id }) => id));
      const isNew = (last?: string) => oracle.told.slice(from).some(({ id }) => id === last && !old.has(id));
      return until("subscribers to catch up", () => streams.every((ids) => isNew(ids.at(-1))));
    },

    async verify(part: "all" | "what is new") {
      const { data } = await insist(draw(2), VERIFICATION, { afterHash: part === "all" ? null : verifiedHash });
      expect(data.topology.ledgerVerification).toMatchObject({ valid: true, problem: null });
      verifiedHash = data.topology.ledgerVerification.headHash;
    },

    async stop() {
      running = false;
      await Promise.all(clients);
      expect(surprises).toEqual([]);
    },
  };
}
