/** A row of the ledger. Admissions have a decision's id and a verdict. */
export interface Entry {
  hash: string;
  kind: string;
  key: string | null;
  flow: string;
  sources: number;
  id: string | null;
  verdict: string | null;
}

/** What a client was told. An era ends each time that the database loses commits; this is the one that it asked in. */
export interface Told extends Pick<Entry, "key" | "id" | "verdict"> {
  era: number;
}

export const READ_LEDGER = `
  SELECT hash, kind::text, idempotency_key AS key, id, verdict::text,
    coalesce(flow_name, request ->> 'flow') AS flow, (request #>> '{flow,sources}')::int AS sources
  FROM ledger_entries LEFT JOIN decisions USING (topology_id, sequence), LATERAL (SELECT text::json -> 'request') _ (request)
  ORDER BY sequence`;

/** Each source bursts 1,000 bits into a FIFO link of 1 Mbit/s, and all must clear within 10.5 ms. */
const fits = (sources: number) => (sources * 1000) / 1e6 <= 0.0105;

/** Runs through a ledger one entry at a time, and checks each verdict. Returns the flows that are left. */
export function replay(ledger: Entry[]): string[] {
  const live = new Map<string, number>();
  const made = new Set<string>();
  for (const { kind, flow, sources, verdict } of ledger.filter(({ kind }) => kind.startsWith("FLOW_"))) {
    // Clients admit a name, and release it, under one key each.
    if (made.has(`${kind} ${flow}`)) throw new Error(`${kind} of ${flow} was made twice.`);
    made.add(`${kind} ${flow}`);
    if (kind === "FLOW_RELEASE") {
      if (!live.delete(flow)) throw new Error(`${flow} was released, but not admitted.`);
      continue;
    }
    const room = fits([...live.values()].reduce((sum, each) => sum + each, sources));
    if (room !== (verdict === "ADMITTED")) throw new Error(`${flow} ${room ? "was refused room" : "overbooks"}.`);
    if (room) live.set(flow, sources);
  }
  return [...live.keys()];
}

/** Knows every entry that was ever committed, and which of them the database lost. */
export class Oracle {
  era = 0;
  readonly told: Told[] = [];
  /** The ids that each subscription gave, up to its error. */
  readonly streams: string[][] = [];
  /** Flows whose release found nothing. */
  readonly missing: string[] = [];
  readonly lost: (Entry & Told)[] = [];
  private readonly decisionBefore = new Map<string, string | undefined>();
  private kept: Entry[] = [];

  /** Takes the ledger just before and just after a loss, with no commit between. Returns the flows that are left. */
  noteLoss(before: Entry[], after: Entry[]): string[] {
    this.note(before);
    if (!startsWith(before, after)) throw new Error("What was restored is not the ledger's beginning.");
    this.lost.push(...before.slice(after.length).map((entry) => ({ ...entry, era: this.era })));
    this.kept = after;
    this.era++;
    return replay(after);
  }

  /** Holds all that clients and subscribers were told against the ledger, which is read after they were. */
  check(ledger: Entry[]) {
    const { told, streams, missing } = this;
    this.note(ledger);
    const nameOf = ({ key, id, verdict }: Omit<Told, "era">) => `${key} ${id} ${verdict}`;
    const lastEra = new Map(this.lost.map((entry) => [nameOf(entry), entry.era]));
    for (const entry of ledger) lastEra.set(nameOf(entry), Infinity);
    for (const answer of told)
      if ((lastEra.get(nameOf(answer)) ?? -1) < answer.era) throw new Error(`Answered, but gone: ${nameOf(answer)}.`);
    for (const flow of missing)
      if (!this.lost.some((entry) => entry.flow === flow && entry.verdict === "ADMITTED"))
        throw new Error(`${flow} vanished.`);
    for (const ids of streams)
      for (const [at, id] of ids.entries())
        if (!this.decisionBefore.has(id) || (at > 0 && this.decisionBefore.get(id) !== ids[at - 1]))
          throw new Error(`A subscriber got ${id} out of turn.`);
  }

  private note(ledger: Entry[]) {
    if (!startsWith(ledger, this.kept)) throw new Error("The ledger lost entries that the database had kept.");
    replay(ledger);
    const ids = ledger.flatMap(({ id }) => id ?? []);
    ids.forEach((id, at) => this.decisionBefore.set(id, ids[at - 1]));
    this.kept = ledger;
  }
}

function startsWith(ledger: Entry[], beginning: Entry[]): boolean {
  return beginning.every(({ hash }, at) => ledger[at]?.hash === hash);
}
