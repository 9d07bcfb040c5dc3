import type { Database, Db } from "./database.js";
import { type MarginSample as SampleRow, Prisma } from "./generated/client.js";
import { ledgerHolds } from "./ledger/read.js";
import { lookUp } from "./lookup.js";
import type { Head, MarginSample, Topology } from "./records.js";
import { fromColumns, toColumns } from "./rows/columns.js";

export type NewSample = Pick<SampleRow, "flowName" | "meetsSla" | "delaySeconds" | "maxDelaySeconds" | "exact">;

/** A bound counts as moved once it differs from its last sample by this share of itself. */
export const LEAST_MOVE = 0.005;
export const SAMPLES_KEPT_FOR_A_FLOW = 200;
/** Few, since a release waits for any of its flow's samples that are being deleted. */
const SAMPLES_THINNED_AT_ONCE = 1000;
/** The first key of the advisory lock under which one topology's samples get their ids. */
const SAMPLING_LOCK = 7_421_001;
/** One flow's samples all have the same `released_in`. It is named so that the index gives the order. */
const NEWEST_FIRST = Prisma.sql`released_in DESC, id DESC`;

/** Stores the candidates that have moved since their flow's last sample, whichever server took that. Returns how many. */
export function insertSamples(
  database: Database,
  topologyId: number,
  head: Head,
  candidates: readonly NewSample[],
): Promise<number> {
  const { revision } = head;
  return database.transaction(async (db) => {
    await db.$executeRaw`SELECT pg_advisory_xact_lock(${SAMPLING_LOCK}::int, ${topologyId}::int)`;
    if (!(await ledgerHolds(db, topologyId, head))) return 0;
    const [{ count }] = await db.$queryRaw<{ count: number }[]>`
      WITH added AS (
        INSERT INTO margin_samples (topology_id, flow_name, revision, meets_sla, delay_seconds, max_delay_seconds, exact)
        SELECT ${topologyId}, fresh.flow_name, ${revision}, fresh.meets_sla, fresh.delay_seconds, fresh.max_delay_seconds, fresh.exact
        FROM jsonb_populate_recordset(NULL::margin_samples, ${JSON.stringify(candidates.map(toColumns))}::jsonb) fresh
        CROSS JOIN LATERAL (SELECT FROM flows WHERE topology_id = ${topologyId} AND name = fresh.flow_name LIMIT 1) admitted
        LEFT JOIN LATERAL (
          SELECT * FROM margin_samples WHERE topology_id = ${topologyId} AND flow_name = fresh.flow_name AND released_in IS NULL
          ORDER BY ${NEWEST_FIRST} LIMIT 1
        ) last ON true
        WHERE last.id IS NULL OR last.revision < ${revision} AND (
          (last.meets_sla, last.max_delay_seconds, last.delay_seconds IS NULL)
            <> (fresh.meets_sla, fresh.max_delay_seconds, fresh.delay_seconds IS NULL)
          OR abs(fresh.delay_seconds - last.delay_seconds) > ${LEAST_MOVE}::float8 * last.delay_seconds)
        RETURNING flow_name
      ), thinned AS (
        DELETE FROM margin_samples WHERE id = ANY (ARRAY(
          SELECT old.id FROM added CROSS JOIN LATERAL (
            SELECT id FROM margin_samples WHERE topology_id = ${topologyId} AND flow_name = added.flow_name AND released_in IS NULL
            ORDER BY ${NEWEST_FIRST} OFFSET ${SAMPLES_KEPT_FOR_A_FLOW - 1}
          ) old))
      )
      SELECT count(*)::int FROM added`;
    return count;
  });
}

export async function sampleHistories(
  db: Db,
  topology: Topology,
  flowNames: readonly string[],
  last: number,
): Promise<MarginSample[][]> {
  const { historic, revision } = topology;
  const ofThatMoment = historic
    ? Prisma.sql`revision <= ${revision} AND (released_in IS NULL OR released_in > ${revision})`
    : Prisma.sql`released_in IS NULL`;
  const histories = await lookUp(
    flowNames,
    (samples: MarginSample[]) => samples[0].flowName,
    async (names) => {
      const rows = await db.$queryRaw<object[]>`
      SELECT sample.* FROM unnest(${names}::text[]) flow (name) CROSS JOIN LATERAL (
        SELECT * FROM margin_samples
        WHERE topology_id = ${topology.id} AND flow_name = flow.name AND ${ofThatMoment}
        ORDER BY ${NEWEST_FIRST} LIMIT ${last}
      ) sample ORDER BY sample.id`;
      const byFlow = new Map<string, MarginSample[]>(names.map((name) => [name, []]));
      for (const sample of rows.map((row) => sampleOf(fromColumns<SampleRow>(row))))
        byFlow.get(sample.flowName)?.push(sample);
      return [...byFlow.values()].filter((samples) => samples.length > 0);
    },
  );
  return histories.map((samples) => samples ?? []);
}

/** Where a reader of samples has got to. The time tells a sample from one that got the same id after a restore. */
export type SamplePlace = Pick<SampleRow, "id" | "sampledAt">;

export async function lastSamplePlace(db: Db, topologyId: number): Promise<SamplePlace | null> {
  return db.marginSample.findFirst({ where: { topologyId }, orderBy: { id: "desc" } });
}

export async function samplesAfter(
  db: Db,
  topologyId: number,
  place: SamplePlace | null,
  take: number,
): Promise<{ samples: MarginSample[]; place: SamplePlace | null }> {
  const where = { topologyId, id: { gt: place?.id ?? 0n } };
  const rows = await db.marginSample.findMany({ where, orderBy: { id: "asc" }, take });
  return { samples: rows.map(sampleOf), place: rows.at(-1) ?? place };
}

/** Whether the database has lost a sample, so that later ones may get ids up to its own. Thinning it is no loss. */
export async function isSampleLost(db: Db, { id, sampledAt }: SamplePlace): Promise<boolean> {
  const row = await db.marginSample.findUnique({ where: { id } });
  if (row) return row.sampledAt.getTime() !== sampledAt.getTime();
  const issued = await db.$queryRaw<object[]>`
    SELECT 1 AS issued FROM pg_sequences WHERE sequencename = 'margin_samples_id_seq' AND last_value >= ${id}`;
  return issued.length === 0;
}

function sampleOf({
  flowName,
  revision,
  sampledAt,
  meetsSla,
  delaySeconds,
  maxDelaySeconds,
  exact,
}: SampleRow): MarginSample {
  const marginSeconds = delaySeconds === null ? null : maxDelaySeconds - delaySeconds;
  const marginShare = marginSeconds === null ? null : marginSeconds / maxDelaySeconds;
  return { flowName, revision, sampledAt, meetsSla, delaySeconds, maxDelaySeconds, marginSeconds, marginShare, exact };
}

/**
 * Deletes samples that are older than some days, except for the newest of each flow that is still admitted. It looks
 * at one part, and returns the id that the next part begins after, or null once it has come to newer samples.
 */
export async function thinSamples(db: Db, days: number, afterId: bigint): Promise<bigint | null> {
  const [{ next }] = await db.$queryRaw<{ next: bigint | null }[]>`
    WITH part AS (
      SELECT id, topology_id, flow_name, released_in, sampled_at < now() - make_interval(hours => ${24 * days}::int) AS is_old
      FROM margin_samples WHERE id > ${afterId} ORDER BY id LIMIT ${SAMPLES_THINNED_AT_ONCE}
    ), thinned AS (
      DELETE FROM margin_samples WHERE id = ANY (ARRAY(
        SELECT id FROM margin_samples WHERE id = ANY (ARRAY(
          SELECT id FROM part WHERE is_old AND (released_in IS NOT NULL OR id < (
            SELECT id FROM margin_samples
            WHERE topology_id = part.topology_id AND flow_name = part.flow_name AND released_in IS NULL
            ORDER BY ${NEWEST_FIRST} LIMIT 1))))
        FOR UPDATE SKIP LOCKED))
    )
    SELECT CASE WHEN bool_or(is_old) THEN max(id) END AS next FROM part`;
  return next;
}
