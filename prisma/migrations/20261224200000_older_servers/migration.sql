-- An older server would overlook what a newer one stores, so none may judge unless it knows every migration.

-- `known` lists a server's migrations by name. Every version makes an error of class 57 a retryable one.
CREATE FUNCTION require_known_migrations(known jsonb) RETURNS boolean
  LANGUAGE plpgsql STABLE SET enable_seqscan = on AS $$
DECLARE
  unknown_name text := (
    SELECT max(migration_name) FROM _prisma_migrations
    WHERE rolled_back_at IS NULL AND (known ? migration_name) IS NOT TRUE);
BEGIN
  IF unknown_name IS NOT NULL THEN
    RAISE EXCEPTION 'The database has migration %, which is from a newer version of Tailbound.', unknown_name
      USING ERRCODE = '57T01';
  END IF;
  RETURN true;
END $$;

-- 0.1.0 calls no such check, but it selects `topologies.created_at` before it answers anything about a topology.
-- Where a table lacks a column, Postgres calls the function of that name, which tells it why it must stop.
ALTER TABLE topologies RENAME COLUMN created_at TO opened_at;

CREATE FUNCTION created_at(topologies) RETURNS timestamptz LANGUAGE sql AS $$
  SELECT $1.opened_at WHERE require_known_migrations('[]')
$$;
