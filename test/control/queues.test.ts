import { setTimeout as sleep } from "node:timers/promises";
import { mock } from "jest-mock-extended";
import { expect, it, vi } from "vitest";
import { Counters } from "../../src/control/counters.js";
import { DEFAULT_LIMITS } from "../../src/control/options.js";
import { Reader } from "../../src/control/reader.js";
import { CopyHandle } from "../../src/control/worker/copy-handle.js";
import { checkRequest, Writer } from "../../src/control/writer.js";
import { burst } from "./support.js";

it("lets a write into a queue that slow reads have filled, and ahead of most of them", async () => {
  const order: string[] = [];
  const [limits, counters] = [{ ...DEFAULT_LIMITS, maxQueuedRequests: 4 }, new Counters()];
  const copy = new CopyHandle(1, mock(), mock(), counters);
  vi.spyOn(copy, "head", "get").mockReturnValue({} as never);
  vi.spyOn(copy, "refresh").mockResolvedValue();
  vi.spyOn(copy, "run").mockImplementation(() => sleep(60).then(() => order.push("read")) as never);
  const [reader, writer] = [new Reader(copy, limits, counters), new Writer(mock(), copy, limits, counters)];
  const request = checkRequest(
    "ada",
    { topology: "net" },
    { kind: "FLOW_ADMIT", flow: burst("f"), counterOffer: false },
  );
  vi.spyOn(writer as any, "decide").mockImplementation(async () => {
    order.push("write");
    return new Map([[request, {}]]);
  });

  const reads = Array.from({ length: 4 }, () => reader.read("summarize", undefined));
  await reads[0];
  reads.push(reader.read("summarize", undefined));
  await expect(reader.read("summarize", undefined)).rejects.toMatchObject({ code: "QUEUE_FULL" });
  await Promise.all([writer.write(request), ...reads]);
  expect(order).toEqual(["read", "read", "write", "read", "read", "read"]);
});
