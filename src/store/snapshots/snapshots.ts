import type { Db } from "../database.js";
import type { SnapshotKind, Snapshot as SnapshotRow } from "../generated/client.js";
import { NO_HASH } from "../ledger/hash.js";
import { fromColumns } from "../rows/columns.js";
import { decodeBody, encodeBody } from "./body.js";
import type { SealingKey } from "./seal.js";
import { dueAfter, type Series, type Snapshot } from "./series.js";

const DELETED_AT_ONCE = 200;

/** Snapshots that are wanted: from the nearest one at or before an entry, up to another entry. */
export interface Gap {
  readonly topologyId: number;
  readonly kind: SnapshotKind;
  readonly from: number;
  readonly through: number;
}

export interface SnapshotUsage {
  readonly count: number;
  readonly bytes: number;
  readonly lastSequence: number | null;
}

/** The stored snapshots. It serves only those that bear its seal and whose entry is still in the ledger. */
export class Snapshots {
  constructor(
    readonly db: Db,
    readonly key: () => Promise<SealingKey>,
    private readonly onGap: (gap: Gap) => void = () => {},
  ) {}

  /** The last one at or before an entry, or else the empty start of the ledger. The sum is the caller's to change. */
  async nearest<Sum>(series: Series<Sum>, topologyId: number, sequence: number): Promise<Snapshot<Sum>> {
    const key = await this.key();
    for (let latest = sequence; ;) {
      const [found] = await this.db.$queryRaw<object[]>`
        SELECT * FROM snapshots snapshot
        WHERE topology_id = ${topologyId} AND kind = ${series.kind}::snapshot_kind AND key_id = ${key.id}
          AND sequence <= ${latest}
          AND entry_hash = (SELECT hash FROM ledger_entries WHERE topology_id = ${topologyId} AND sequence = snapshot.sequence)
        ORDER BY sequence DESC LIMIT 1`;
      if (!found) return { sequence: 0, revision: 0, headHash: NO_HASH, sum: series.empty() };
      const row = fromColumns<SnapshotRow>(found);
      if (row.seal === key.sealOf(row)) {
        const sum = await decodeBody(series, row.body);
        return { sequence: row.sequence, revision: row.revision, headHash: row.entryHash, sum };
      }
      latest = row.sequence - 1;
    }
  }

  /** The same for a reader, who has those built that are missing before its place. */
  async startFor<Sum>(
    series: Series<Sum>,
    topologyId: number,
    place: { readonly sequence: number; readonly revision?: number },
  ): Promise<Snapshot<Sum>> {
    const start = await this.nearest(series, topologyId, place.sequence);
    if ((place[series.measure] ?? 0) >= dueAfter(series, start))
      this.onGap({ topologyId, kind: series.kind, from: place.sequence, through: place.sequence });
    return start;
  }

  /** Replaces a forged or stale one in its place. */
  async save<Sum>(series: Series<Sum>, topologyId: number, snapshot: Snapshot<Sum>): Promise<void> {
    const key = await this.key();
    const { sequence, revision, headHash: entryHash, sum } = snapshot;
    const id = { topologyId, kind: series.kind, keyId: key.id, sequence };
    const body = new Uint8Array(await encodeBody(series, sum));
    const unsealed = { ...id, revision, entryHash, dueAt: dueAfter(series, snapshot), body };
    const row = { ...unsealed, seal: key.sealOf(unsealed) };
    const where = { topologyId_kind_keyId_sequence: id };
    await this.db.snapshot.upsert({ where, create: row, update: row, select: { sequence: true } });
  }

  /** Where ledgers have grown enough since their last snapshot for another. */
  async gapsAtHeads<Sum>(series: Series<Sum>): Promise<Gap[]> {
    const { kind, measure } = series;
    const least = series.spacing(series.empty());
    const heads = await this.db.$queryRaw<{ id: number; sequence: number }[]>`
      SELECT id, sequence FROM topologies topology
      WHERE CASE WHEN ${measure === "revision"} THEN revision ELSE sequence END >= coalesce((
        SELECT due_at FROM snapshots snapshot
        WHERE topology_id = topology.id AND kind = ${kind}::snapshot_kind AND key_id = ${(await this.key()).id}
          AND entry_hash = (SELECT hash FROM ledger_entries WHERE topology_id = topology.id AND sequence = snapshot.sequence)
        ORDER BY sequence DESC LIMIT 1), ${least})`;
    return heads.map(({ id, sequence }) => ({ topologyId: id, kind, from: sequence, through: sequence }));
  }

  /** Of every key. */
  async usage(topologyId: number): Promise<SnapshotUsage> {
    const [usage] = await this.db.$queryRaw<SnapshotUsage[]>`
      SELECT count(*)::int, coalesce(sum(octet_length(body)), 0)::float8 AS bytes, max(sequence) AS "lastSequence"
      FROM snapshots WHERE topology_id = ${topologyId}`;
    return usage;
  }

  /** Of every key. Returns how many there were. */
  async deleteAll(topologyId: number): Promise<number> {
    for (let deleted = 0; ;) {
      const count = await this.db.$executeRaw`
        DELETE FROM snapshots WHERE ctid = ANY (ARRAY(
          SELECT ctid FROM snapshots WHERE topology_id = ${topologyId} LIMIT ${DELETED_AT_ONCE}))`;
      deleted += count;
      if (count < DELETED_AT_ONCE) return deleted;
    }
  }
}
