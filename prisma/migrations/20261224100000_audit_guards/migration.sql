-- AlterTable
ALTER TABLE "topologies" ADD COLUMN     "clock_steps" INTEGER[] DEFAULT ARRAY[]::INTEGER[];

-- What Prisma's schema cannot express: edits by hand that would make the tables disagree with a ledger are refused.

CREATE FUNCTION refuse_entries_past_head() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NEW.sequence > (SELECT sequence FROM topologies WHERE id = NEW.topology_id) THEN
    RAISE EXCEPTION 'Entry % lies past the head of its ledger.', NEW.sequence USING ERRCODE = 'restrict_violation';
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER within_head BEFORE INSERT ON ledger_entries FOR EACH ROW EXECUTE FUNCTION refuse_entries_past_head();

-- It also keeps `clock_steps`. The entries of one commit share their time, so only the first can be a step back.
CREATE FUNCTION keep_head_moving_on() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF (NEW.id, NEW.name, NEW.opened_at, NEW.clock_steps) IS DISTINCT FROM (OLD.id, OLD.name, OLD.opened_at, OLD.clock_steps)
    OR NEW.revision - OLD.revision NOT BETWEEN 0 AND NEW.sequence - OLD.sequence
    OR NEW.sequence = OLD.sequence
      AND (NEW.head_hash, NEW.last_entry_at, NEW.methods, NEW.allow_estimates, NEW.retired_at)
      IS DISTINCT FROM (OLD.head_hash, OLD.last_entry_at, OLD.methods, OLD.allow_estimates, OLD.retired_at)
  THEN
    RAISE EXCEPTION 'The topology % changes only by a new entry in its ledger.', OLD.name
      USING ERRCODE = 'restrict_violation';
  END IF;
  IF NEW.last_entry_at < OLD.last_entry_at THEN NEW.clock_steps := OLD.clock_steps || (OLD.sequence + 1); END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER moves_on BEFORE UPDATE ON topologies FOR EACH ROW EXECUTE FUNCTION keep_head_moving_on();

-- The server changes a target's flows first, through their ledgers, and the target last.
CREATE FUNCTION keep_sla_target_with_flows() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NEW.revision <> OLD.revision + 1 OR OLD.retired_at IS NOT NULL OR (NEW.name, NEW.created_at) <> (OLD.name, OLD.created_at)
    OR EXISTS (
      SELECT FROM flows WHERE sla_target_name = OLD.name
        AND (max_delay_seconds, violation_probability, guarantee, horizon_seconds, max_mean_delay_seconds, max_jitter_seconds)
        IS DISTINCT FROM (NEW.max_delay_seconds, NEW.violation_probability, NEW.guarantee, NEW.horizon_seconds,
          NEW.max_mean_delay_seconds, NEW.max_jitter_seconds))
  THEN
    RAISE EXCEPTION 'The SLA target % changes only by a new revision, together with its flows.', OLD.name
      USING ERRCODE = 'restrict_violation';
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER with_flows BEFORE UPDATE ON sla_targets FOR EACH ROW EXECUTE FUNCTION keep_sla_target_with_flows();
