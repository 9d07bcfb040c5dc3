import { parentPort, workerData } from "node:worker_threads";
import { Database } from "../../store/database.js";
import { verifyStoredLedger } from "../../store/ledger/verify-stored.js";
import { ServiceError } from "../../store/service-error.js";
import { fillGap } from "../../store/snapshots/build.js";
import { SealingKey } from "../../store/snapshots/seal.js";
import { Snapshots } from "../../store/snapshots/snapshots.js";
import type { HistoryJob, HistorySetup, News, Order } from "./protocol.js";

const setup = workerData as HistorySetup;
const database = new Database(...setup.database);
const snapshots = new Snapshots(database.db, SealingKey.lazily(setup.snapshotSecret));
const running = new Map<number, AbortController>();

parentPort?.on("message", ({ id, job }: Order) => (job ? void run(id, job) : running.get(id)?.abort()));

async function run(id: number, job: HistoryJob): Promise<void> {
  const stopping = new AbortController();
  running.set(id, stopping);
  try {
    tell({ id, kind: "done", value: await perform(id, job, stopping.signal) });
  } catch (cause) {
    const error = new Error(cause instanceof Error ? cause.message : String(cause));
    tell({ id, kind: "failed", error, code: cause instanceof ServiceError ? cause.code : undefined });
  }
  running.delete(id);
}

function perform(id: number, { task, input }: HistoryJob, signal: AbortSignal): Promise<unknown> {
  if (task === "fillGap") return fillGap(snapshots, input, signal);
  return verifyStoredLedger(database, input.topologyId, {
    ...input,
    snapshots,
    signal,
    onProgress: (progress) => tell({ id, kind: "progress", progress }),
  });
}

function tell(news: News): void {
  parentPort?.postMessage(news);
}
