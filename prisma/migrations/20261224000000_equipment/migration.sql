-- CreateEnum
CREATE TYPE "regulator" AS ENUM ('PER_FLOW', 'INTERLEAVED');

-- AlterEnum
ALTER TYPE "scheduler" ADD VALUE 'DRR';

-- AlterTable
ALTER TABLE "links" ADD COLUMN     "overhead_bits" DOUBLE PRECISION,
ADD COLUMN     "regulator" "regulator";

-- AlterTable
ALTER TABLE "flows" ADD COLUMN     "max_jitter_seconds" DOUBLE PRECISION,
ADD COLUMN     "min_packet_bits" DOUBLE PRECISION,
ADD COLUMN     "paths" JSONB;

-- AlterTable
ALTER TABLE "sla_targets" ADD COLUMN     "max_jitter_seconds" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "past_sla_targets" ADD COLUMN     "max_jitter_seconds" DOUBLE PRECISION;

-- CreateTable
CREATE TABLE "link_classes" (
    "topology_id" INTEGER NOT NULL,
    "link_name" TEXT NOT NULL,
    "traffic_class" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT,
    "priority" BOOLEAN NOT NULL,
    "weight" DOUBLE PRECISION,
    "quantum_bits" DOUBLE PRECISION,
    "idle_slope_bps" DOUBLE PRECISION,
    "buffer_bits" DOUBLE PRECISION,
    "best_effort_bits" DOUBLE PRECISION,

    CONSTRAINT "link_classes_pkey" PRIMARY KEY ("topology_id","link_name","traffic_class")
);

-- AddForeignKey
ALTER TABLE "link_classes" ADD CONSTRAINT "link_classes_topology_id_link_name_fkey" FOREIGN KEY ("topology_id", "link_name") REFERENCES "links"("topology_id", "name") ON DELETE CASCADE ON UPDATE CASCADE;

-- What Prisma's schema cannot express.

ALTER TABLE links
  -- Under WFQ the weights may all be in `link_classes`.
  DROP CONSTRAINT links_weights_check,
  ADD CONSTRAINT links_weights_check CHECK ((scheduler = 'WFQ' OR cardinality(weights) = 0) AND 0 < ALL (weights)),
  ADD CONSTRAINT links_overhead_check CHECK (is_positive(overhead_bits));

ALTER TABLE link_classes
  ADD CONSTRAINT link_classes_quantities_check CHECK (
    traffic_class >= 0 AND position >= 0 AND is_positive(weight) AND is_positive(quantum_bits)
    AND is_positive(idle_slope_bps) AND is_positive(buffer_bits) AND is_positive(best_effort_bits)),
  ADD CONSTRAINT link_classes_service_check CHECK (
    priority::integer + num_nonnulls(weight, quantum_bits, idle_slope_bps) <= 1);

ALTER TABLE flows
  ADD CONSTRAINT flows_min_packet_check CHECK (is_positive(min_packet_bits) AND min_packet_bits <= packet_bits),
  ADD CONSTRAINT flows_paths_check CHECK (paths IS NULL OR (jsonb_array_length(paths) > 1 AND route_from IS NULL)),
  ADD CONSTRAINT flows_jitter_check CHECK (
    max_jitter_seconds IS NULL OR (is_positive(max_jitter_seconds) AND max_delay_seconds IS NOT NULL));

ALTER TABLE sla_targets
  ADD CONSTRAINT sla_targets_jitter_check CHECK (is_positive(max_jitter_seconds));
