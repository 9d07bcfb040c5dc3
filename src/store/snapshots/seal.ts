import { createHmac, scrypt } from "node:crypto";
import { promisify } from "node:util";
import type { Snapshot as SnapshotRow } from "../generated/client.js";

const KEY_BYTES = 32;
const ID_DIGITS = 16;

/** The key with which a server vouches that it derived a snapshot from the ledger. The database never sees it. */
export class SealingKey {
  /** Tells this key's snapshots from those of servers that have another. */
  readonly id: string;

  private constructor(private readonly key: Buffer) {
    this.id = createHmac("sha256", key).update("id").digest("hex").slice(0, ID_DIGITS);
  }

  /** Derives it when it is first asked for. That is slow on purpose: whoever reads a snapshot can test guesses against it. */
  static lazily(secret: string): () => Promise<SealingKey> {
    let derived: Promise<SealingKey> | undefined;
    const derive = async (): Promise<SealingKey> =>
      new SealingKey((await promisify(scrypt)(secret, "tailbound snapshots", KEY_BYTES)) as Buffer);
    return () => (derived ??= derive());
  }

  /** The entry's hash ties it to one topology and one history. */
  sealOf({ kind, sequence, revision, entryHash, dueAt, body }: Omit<SnapshotRow, "seal">): string {
    const heading = JSON.stringify([kind, sequence, revision, entryHash, dueAt]);
    return createHmac("sha256", this.key).update(heading).update(body).digest("hex");
  }
}
