// The way of every change to a topology, an admission among them: check, queue, judge, commit, answer.
import { isDeepStrictEqual } from "node:util";
import { checkName, checkNamedList } from "../network/checks/check-name.js";
import { InputError, invalid } from "../network/input-error.js";
import type { FlowInput } from "../network/inputs.js";
import { isRefusalOfData, isTimeOut } from "../store/database-error.js";
import type { Db } from "../store/database.js";
import { appendToLedger } from "../store/ledger/append.js";
import { headAfter, sealEntry } from "../store/ledger/entry-text.js";
import type { LedgerEntry, Origin, Outcome, Receipt } from "../store/ledger/entry.js";
import { entriesByKey } from "../store/ledger/read.js";
import { clockOffsetMs } from "../store/ledger/time.js";
import type { SlaTarget } from "../store/records.js";
import { existingSlaTargets, holdSlaTargets } from "../store/sla-targets.js";
import { confirmName, HistoryLost, lockTopology, topologyByKey } from "../store/topologies.js";
import { checkFlowAgainst, slaTargetNamesOf } from "./checks.js";
import { type Queued, RequestQueue } from "./request-queue.js";
import { type Action, type Command, errorOf } from "./worker/protocol.js";
import { CopyLost } from "./worker/thread-pool.js";

/** Small enough that, with many clients, one batch is answered while the next is judged. */
const REQUESTS_IN_A_BATCH = 24;
/** How long after the last sign of another writer this one goes on taking the lock first. */
const CONTENTION_MS = 1000;

/** What every request to change a topology may carry. */
export interface WriteInput {
  topology: string;
  dryRun?: boolean | null;
  expectedRevision?: number | null;
  idempotencyKey?: string | null;
}

/** Its flows are still as they were written, since they are checked against the SLA targets of their turn. */
export interface WriteRequest extends Command<FlowInput> {
  readonly topology: string;
  readonly origin: Origin;
  readonly slaTargetNames: readonly string[];
  /** Set once a batch that held it has failed, so that the request at fault fails on its own. */
  alone?: boolean;
}

type Batch = Queued<WriteRequest, Receipt>[];

/** One try at a batch, which its steps fill in. */
interface Attempt {
  readonly db: Db;
  readonly slaTargets: readonly SlaTarget[];
  /** Whether the database's clock was read for it. If not, the commit checks the entries' time. */
  readonly clockRead: boolean;
  /** A request that the thread did not get to has no answer, and keeps its place in the queue. */
  readonly answers: Map<WriteRequest, Receipt | InputError>;
  readonly entries: LedgerEntry[];
}

/** A batch broke off in the thread, as at the deadline, before anything was written. */
class JudgingFailed extends Error {}

/** A dry run neither uses nor takes an idempotency key. */
export function checkRequest(actor: string, input: WriteInput, action: Action<FlowInput>): WriteRequest {
  const { topology, dryRun, idempotencyKey: key, ...request } = input;
  const idempotencyKey = key == null || dryRun ? null : checkName(key, ["idempotencyKey"]);
  return {
    topology,
    action,
    dryRun: dryRun ?? false,
    expectedRevision: input.expectedRevision ?? null,
    origin: { kind: action.kind, actor, idempotencyKey, request },
    slaTargetNames: slaTargetNamesOf("flow" in action ? [action.flow] : "flows" in action ? action.flows : []),
  };
}

/**
 * Writes for one topology in batches, and answers only after the commit. Alone, it judges first and commits on condition
 * that the head has not moved. Beside another server it could lose every time, so then it locks the topology before it
 * judges, and the two take turns.
 */
export class Writer extends RequestQueue<WriteRequest, Receipt> {
  private contendedUntil = 0;
  private clockOffsetMs = 0;

  protected async serve(): Promise<void> {
    const batch = takeBatch(this.waiting);
    try {
      this.answer(batch, await this.decide(batch.map(({ request }) => request)));
    } catch (error) {
      this.fail(batch, error);
    }
  }

  /** Tries until the batch has been judged against the very state that it is committed to. */
  private async decide(requests: readonly WriteRequest[]): Promise<Attempt> {
    const { copy } = this;
    const { database, counters } = this.runtime;
    const targetNames = [...new Set(requests.flatMap((request) => request.slaTargetNames))];
    for (let conflicted = false; ;) {
      try {
        // A long way behind is made up here, outside the lock.
        if (conflicted || !copy.loaded) await copy.refresh();
        // A commit is refused for a wrong time too.
        if (conflicted) this.clockOffsetMs = await clockOffsetMs(database.db);
        const locking: boolean = conflicted || performance.now() < this.contendedUntil;
        const done: Attempt | null = locking
          ? await database.transaction(async (db) =>
              this.attempt(db, requests, await this.lock(db, targetNames), conflicted),
            )
          : await this.attempt(database.db, requests, await existingSlaTargets(database.db, targetNames), false);
        if (done) return done;
        conflicted = true;
        counters.commitConflicts++;
        this.contendedUntil = performance.now() + CONTENTION_MS;
      } catch (error) {
        copy.forget();
        if (error instanceof CopyLost) continue;
        if (!(error instanceof HistoryLost)) counters.commitFailures++;
        throw error;
      }
    }
  }

  /** Holds the targets, then the topology, and brings the copy up to its head. */
  private async lock(db: Db, slaTargetNames: readonly string[]): Promise<SlaTarget[]> {
    const slaTargets = await holdSlaTargets(db, slaTargetNames);
    const head = confirmName(await lockTopology(db, this.copy.topology.id), this.copy.topology);
    if (head.sequence !== this.copy.head.sequence) this.contendedUntil = performance.now() + CONTENTION_MS;
    await this.copy.catchUp(db, head);
    return slaTargets;
  }

  /** Null if the copy was out of date: then nothing is written. */
  private async attempt(
    db: Db,
    requests: readonly WriteRequest[],
    slaTargets: SlaTarget[],
    clockRead: boolean,
  ): Promise<Attempt | null> {
    const attempt: Attempt = { db, slaTargets, clockRead, answers: new Map(), entries: [] };
    const commands = await this.check(requests, attempt);
    if (commands.size === 0) return attempt;
    await this.judge(commands, attempt);
    return (await this.commit(attempt)) ? attempt : null;
  }

  /** Answers repeats and bad input. A key that is committed after this lookup moves the head, and fails the commit. */
  private async check(requests: readonly WriteRequest[], attempt: Attempt): Promise<Map<WriteRequest, Command>> {
    const { db, slaTargets, answers } = attempt;
    const keys = requests.flatMap(({ origin }) => origin.idempotencyKey ?? []);
    const earlier = await entriesByKey(db, this.copy.topology.id, keys);
    if (earlier.some((entry) => entry && entry.topology !== this.copy.topology.name))
      await topologyByKey(db, this.copy.topology);
    const commands = new Map<WriteRequest, Command>();
    for (const request of requests) {
      const { origin, action, dryRun, expectedRevision } = request;
      const first = earlier.find((entry) => entry?.idempotencyKey === origin.idempotencyKey);
      try {
        if (first) answers.set(request, replayOf(first, origin));
        else commands.set(request, { action: checkFlows(action, slaTargets), dryRun, expectedRevision });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        answers.set(request, error);
      }
    }
    return commands;
  }

  /** Has the copy's thread judge the commands (`worker/judge.ts`), and chains what came of them into entries. */
  private async judge(commands: ReadonlyMap<WriteRequest, Command>, { answers, entries }: Attempt): Promise<void> {
    let { head } = this.copy;
    const results = await this.copy
      .run("judge", { revision: head.revision, commands: [...commands.values()] })
      .catch((cause: unknown) => {
        throw cause instanceof CopyLost ? cause : new JudgingFailed("A batch could not be judged.", { cause });
      });
    const requests = [...commands.keys()];
    const now = new Date(Date.now() + this.clockOffsetMs);
    for (const [index, result] of results.entries()) {
      const request = requests[index];
      if ("code" in result) {
        answers.set(request, errorOf(result));
      } else if (request.dryRun) {
        answers.set(request, dryRunReceipt(request.topology, request.origin, result));
      } else {
        const entry = sealEntry(request.topology, head, request.origin, result, now);
        answers.set(request, entry);
        entries.push(entry);
        head = headAfter(entry);
      }
    }
  }

  /** False if the head has moved or the time is off. Dry runs and errors write nothing, but must not come from a stale state either. */
  private async commit({ db, slaTargets, clockRead, entries }: Attempt): Promise<boolean> {
    const { topology, head } = this.copy;
    if (entries.length > 0)
      return appendToLedger(db, { topologyId: topology.id, entries, slaTargets, checkTime: !clockRead });
    return (await topologyByKey(db, topology)).headHash === head.headHash;
  }

  private answer(batch: Batch, { answers, entries }: Attempt): void {
    if (entries.length > 0) {
      this.copy.confirm(headAfter(entries[entries.length - 1]));
      this.runtime.counters.countCommit(entries);
    }
    for (const { request, resolve, reject } of batch) {
      const answer = answers.get(request);
      if (answer instanceof InputError) reject(answer);
      else if (answer) resolve(answer);
    }
    this.waiting.unshift(...batch.filter(({ request }) => !answers.has(request)));
  }

  private fail(batch: Batch, error: unknown): void {
    const surelyUnwritten = error instanceof JudgingFailed || isRefusalOfData(error);
    if (surelyUnwritten && batch.length > 1) {
      for (const { request } of batch) request.alone = true;
      this.waiting.unshift(...batch);
    } else {
      // Batch after batch, those behind it would each wait as long again.
      if (isTimeOut(error)) batch.push(...this.waiting.splice(0));
      for (const { reject } of batch) reject(error instanceof JudgingFailed ? error.cause : error);
    }
  }
}

export function dryRunReceipt(topology: string, origin: Origin, outcome: Outcome): Receipt {
  return { ...origin, ...outcome, topology, recordedAt: new Date(), sequence: null, revision: null };
}

/** A batch ends before a repeated idempotency key, and after any change to the network itself. */
function takeBatch(writes: Batch): Batch {
  const keys = new Set<string | null>();
  let size = 0;
  for (const { request } of writes) {
    const { kind, idempotencyKey } = request.origin;
    if (size > 0 && (request.alone || (idempotencyKey !== null && keys.has(idempotencyKey)))) break;
    keys.add(idempotencyKey);
    if (++size === REQUESTS_IN_A_BATCH || request.alone || !kind.startsWith("FLOW_")) break;
  }
  return writes.splice(0, size);
}

function checkFlows(action: Action<FlowInput>, slaTargets: readonly SlaTarget[]): Action {
  const check = checkFlowAgainst.bind(null, slaTargets);
  if ("flow" in action) return { ...action, flow: check(action.flow, ["flow"]) };
  if ("flows" in action) return { ...action, flows: checkNamedList(action.flows, ["flows"], check) };
  return action;
}

/** The entry that an earlier request with the same idempotency key made, if this is that request again. */
function replayOf(first: LedgerEntry, { kind, request }: Origin): LedgerEntry {
  if (first.kind === kind && isDeepStrictEqual(withoutNulls(first.request), withoutNulls(request))) return first;
  const problem = `was used for another request, in entry ${first.sequence} of the ledger`;
  throw invalid(["idempotencyKey"], problem, "CONFLICT");
}

function withoutNulls(request: unknown): unknown {
  return JSON.parse(JSON.stringify(request, (_, value: unknown) => value ?? undefined));
}
