import type { Snapshot as SnapshotRow, SnapshotKind } from "../generated/client.js";
import { decodeBody } from "./body.js";
import { SERIES } from "./build.js";
import type { Place } from "./series.js";
import type { Snapshots } from "./snapshots.js";

/** Compares a topology's snapshots, whatever key sealed them, with the sums of a verification as it passes them. */
export class SnapshotCheck {
  /** The first fault, in words. */
  private problem: string | null = null;
  private next = 0;

  constructor(
    private readonly snapshots: Snapshots,
    private readonly topologyId: number,
    private readonly sums: Record<SnapshotKind, unknown>,
  ) {}

  get isSound(): boolean {
    return this.problem === null;
  }

  /** Call it for each entry in turn, once the sums include that entry. */
  async passed(place: Place): Promise<void> {
    const { topologyId, snapshots } = this;
    const { sequence } = place;
    if (sequence < this.next || this.problem) return;
    for (const row of await snapshots.db.snapshot.findMany({ where: { topologyId, sequence } }))
      this.problem ??= describe(sequence, await this.faultOf(row, place));
    const later = { topologyId, sequence: { gt: sequence } };
    const { _min } = await snapshots.db.snapshot.aggregate({ where: later, _min: { sequence: true } });
    this.next = _min.sequence ?? Infinity;
  }

  /** What is wrong with those that it passed, or with any that lie outside the ledger. */
  async finish(): Promise<string | null> {
    const [stray] = await this.snapshots.db.$queryRaw<{ sequence: number }[]>`
      SELECT snapshot.sequence FROM snapshots snapshot JOIN topologies topology ON topology.id = topology_id
      WHERE topology_id = ${this.topologyId} AND snapshot.sequence NOT BETWEEN 1 AND topology.sequence LIMIT 1`;
    return this.problem ?? (stray ? describe(stray.sequence, "lies outside the ledger") : null);
  }

  private async faultOf(row: SnapshotRow, { headHash, revision }: Place): Promise<string | null> {
    if (row.entryHash !== headHash || row.revision !== revision) return "was made from another history";
    const series = SERIES[row.kind];
    const difference = await decodeBody(series, row.body)
      .then((sum) => series.difference(sum, this.sums[row.kind]))
      .catch(() => "body");
    if (difference) return `has a ${difference} that is not what the ledger adds up to`;
    const key = await this.snapshots.key();
    return row.keyId === key.id && row.seal !== key.sealOf(row) ? "has a broken seal" : null;
  }
}

function describe(sequence: number, fault: string | null): string | null {
  const remedy = "The entries themselves are sound: `tailbound audit snapshots --rebuild` mends it.";
  return fault && `The snapshot at entry ${sequence} ${fault}. ${remedy}`;
}
