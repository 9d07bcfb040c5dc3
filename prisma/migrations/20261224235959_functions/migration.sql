CREATE OR REPLACE FUNCTION keep_past_sla_target() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO past_sla_targets (
    name, revision, max_delay_seconds, violation_probability, guarantee, horizon_seconds, max_mean_delay_seconds,
    max_jitter_seconds, revised_by, revised_at
  ) VALUES (
    OLD.name, OLD.revision, OLD.max_delay_seconds, OLD.violation_probability, OLD.guarantee, OLD.horizon_seconds,
    OLD.max_mean_delay_seconds, OLD.max_jitter_seconds, OLD.revised_by, OLD.revised_at
  );
  RETURN NULL;
END $$;

-- Appends entries and makes their changes in one round trip. It writes nothing, and returns false, if the ledger's head
-- or an SLA target is no longer what the entries were judged against. Targets are always locked before topologies.
-- Its plans are kept for the connection's life, so none may rest on a table being small.
CREATE OR REPLACE FUNCTION append_to_ledger(batch jsonb) RETURNS boolean
  LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
  head topologies := jsonb_populate_record(NULL::topologies, batch -> 'head');
  target record;
  gone record;
  replaced text;
BEGIN
  FOR target IN SELECT * FROM jsonb_to_recordset(batch -> 'slaTargets') AS used (name text, revision integer) LOOP
    PERFORM FROM sla_targets WHERE name = target.name AND revision = target.revision FOR SHARE;
    IF NOT FOUND THEN RETURN false; END IF;
  END LOOP;

  UPDATE topologies SET
    sequence = head.sequence,
    revision = head.revision,
    head_hash = head.head_hash,
    last_entry_at = head.last_entry_at,
    methods = coalesce(head.methods, methods),
    allow_estimates = coalesce(head.allow_estimates, allow_estimates),
    max_load = CASE WHEN head.methods IS NULL THEN max_load ELSE head.max_load END,
    retired_at = coalesce(head.retired_at, retired_at)
  WHERE id = head.id AND head_hash = batch ->> 'previousHash';
  IF NOT FOUND THEN RETURN false; END IF;
  PERFORM require_known_migrations(batch -> 'knownMigrations');

  INSERT INTO ledger_entries SELECT * FROM jsonb_populate_recordset(NULL::ledger_entries, batch -> 'entries');
  INSERT INTO ledger_mentions SELECT * FROM jsonb_populate_recordset(NULL::ledger_mentions, batch -> 'mentions');
  INSERT INTO decisions SELECT * FROM jsonb_populate_recordset(NULL::decisions, batch -> 'decisions');

  FOR gone IN SELECT * FROM jsonb_to_recordset(batch -> 'removeFlows') AS removed (name text, revision integer) LOOP
    DELETE FROM flows WHERE topology_id = head.id AND name = gone.name;
    UPDATE margin_samples SET released_in = gone.revision
    WHERE topology_id = head.id AND flow_name = gone.name AND released_in IS NULL;
  END LOOP;
  FOR replaced IN SELECT jsonb_array_elements(batch -> 'setFlows') ->> 'name' LOOP
    DELETE FROM flows WHERE topology_id = head.id AND name = replaced;
  END LOOP;

  IF batch ? 'network' THEN PERFORM change_network(head.id, batch -> 'network'); END IF;

  INSERT INTO flows SELECT * FROM jsonb_populate_recordset(NULL::flows, batch -> 'setFlows');
  INSERT INTO flow_hops (topology_id, flow_name, position, link_name)
    SELECT head.id, flow ->> 'name', hop.number - 1, hop.link_name
    FROM jsonb_array_elements(batch -> 'setFlows') AS flow,
      jsonb_array_elements_text(flow -> 'path') WITH ORDINALITY AS hop (link_name, number);
  RETURN true;
END $$;

CREATE OR REPLACE FUNCTION change_network(topology integer, change jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO nodes SELECT * FROM jsonb_populate_recordset(NULL::nodes, change -> 'setNodes')
  ON CONFLICT (topology_id, name) DO UPDATE SET latitude = excluded.latitude, longitude = excluded.longitude;

  INSERT INTO links SELECT * FROM jsonb_populate_recordset(NULL::links, change -> 'setLinks')
  ON CONFLICT (topology_id, name) DO UPDATE SET (
    from_node, to_node, rate_bps, line_rate_bps, propagation_seconds, latency_seconds, scheduler, weights, buffer_bits,
    down, service, quantum_bits, slot_seconds, availability, tail_prefactor, tail_scale_bits, tail_growth_seconds,
    overhead_bits, regulator
  ) = (
    excluded.from_node, excluded.to_node, excluded.rate_bps, excluded.line_rate_bps, excluded.propagation_seconds,
    excluded.latency_seconds, excluded.scheduler, excluded.weights, excluded.buffer_bits, excluded.down,
    excluded.service, excluded.quantum_bits, excluded.slot_seconds, excluded.availability, excluded.tail_prefactor,
    excluded.tail_scale_bits, excluded.tail_growth_seconds, excluded.overhead_bits, excluded.regulator
  );
  DELETE FROM link_classes
  WHERE topology_id = topology AND link_name IN (SELECT jsonb_array_elements(change -> 'setLinks') ->> 'name');
  INSERT INTO link_classes SELECT * FROM jsonb_populate_recordset(NULL::link_classes, change -> 'setClasses');

  DELETE FROM links WHERE topology_id = topology AND name IN (SELECT jsonb_array_elements_text(change -> 'removeLinks'));
  DELETE FROM nodes WHERE topology_id = topology AND name IN (SELECT jsonb_array_elements_text(change -> 'removeNodes'));
END $$;
