import { Agent, type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { mutationText } from "../support/api-client.js";
import { type ServerProcess, startServerProcess } from "../support/server-process.js";

const ANSWER_TIMEOUT_MS = 120_000;
export const SNAPSHOT_SECRET = "benchmark";

/** A server process and a client of it. The client is `node:http`: `fetch` costs more, which would inflate W. */
export class Server {
  private readonly agent = new Agent({ keepAlive: true });

  private constructor(private readonly process: ServerProcess) {}

  static async start(databaseUrl: string): Promise<Server> {
    const settings = {
      DATABASE_URL: databaseUrl,
      TAILBOUND_SNAPSHOT_SECRET: SNAPSHOT_SECRET,
      TAILBOUND_MAX_REQUESTS_PER_SECOND: "1000000",
    };
    return new Server(await startServerProcess(settings));
  }

  async query(query: string, variables?: object): Promise<any> {
    const { url, token } = this.process;
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const sent = request(url, { method: "POST", headers, agent: this.agent, timeout: ANSWER_TIMEOUT_MS }, resolve);
      sent.on("timeout", () => sent.destroy(new Error("The server did not answer in time.")));
      sent.on("error", reject).end(JSON.stringify({ query, variables }));
    });
    const { data, errors } = JSON.parse(await text(response));
    if (errors) throw new Error(errors[0].message);
    return data;
  }

  async mutate(name: string, input: object, fields = ""): Promise<any> {
    const payload = (await this.query(mutationText(name, fields), { input }))[name];
    if (payload.userErrors.length > 0) throw new Error(`${name}: ${payload.userErrors[0].message}`);
    return payload;
  }

  async residentBytes(): Promise<number> {
    const metrics = await (await this.process.get("/metrics")).text();
    return Number(/^tailbound_process_resident_memory_bytes (\S+)/m.exec(metrics)![1]);
  }

  async kill(): Promise<void> {
    this.agent.destroy();
    await this.process.kill();
  }
}
