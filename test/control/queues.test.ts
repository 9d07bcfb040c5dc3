import { setTimeout as sleep } from "node:timers/promises";
import { mock } from "jest-mock-extended";
import { expect, it, vi } from "vitest";
import { Counters } from "../../src/control/counters.js";
import { DEFAULT_LIMITS } from "../../src/control/options.js";
import { Reader } from "../../src/control/reader.js";
import { CopyHandle } from "../../src/control/worker/copy-handle.js";
import { checkRequest, Writer } from "../../src/control/writer.js";
import type { Database } from "../../src/store/database.js";
import { burst } from "./support.js";

it("lets a write into a queue that slow reads have filled, and ahead of most of them", async () => {
  const order: string[] = [];
  const runtime = {
    database: mock<Database>(),
    limits: { ...DEFAULT_LIMITS, maxQueuedRequests: 4 },
    counters: new Counters(),
  };
  const copy = new CopyHandle({ id: 1, name: "net" }, runtime.database, mock(), runtime.counters);
  vi.spyOn(copy, "head", "get").mockReturnValue({} as never);
  vi.spyOn(copy, "refresh").mockResolvedValue();
  vi.spyOn(copy, "run").mockImplementation(() => sleep(60).then(() => order.push("read")) as never);
  const [reader, writer] = [new Reader(copy, runtime), new Writer(copy, runtime)];
  const request = checkRequest(
    "ada",
    { topology: "net" },
    { kind: "FLOW_ADMIT", flow: burst("f"), counterOffer: false },
  );
  vi.spyOn(writer as any, "decide").mockImplementation(async () => {
    order.push("write");
    return { answers: new Map([[request, {}]]), entries: [] };
  });

  const reads = Array.from({ length: 4 }, () => reader.read("summarize", undefined));
  await reads[0];
  reads.push(reader.read("summarize", undefined));
  await expect(reader.read("summarize", undefined)).rejects.toMatchObject({ code: "QUEUE_FULL" });
  await Promise.all([writer.enqueue(request), ...reads]);
  expect(order).toEqual(["read", "read", "write", "read", "read", "read"]);
});
