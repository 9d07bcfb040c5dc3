CREATE TYPE "snapshot_kind" AS ENUM ('CONTENTS', 'COUNTS');

CREATE TABLE "snapshots" (
    "topology_id" INTEGER NOT NULL,
    "kind" "snapshot_kind" NOT NULL,
    "key_id" TEXT NOT NULL,
    "sequence" INTEGER NOT NULL,
    "revision" INTEGER NOT NULL,
    "entry_hash" TEXT NOT NULL,
    "due_at" INTEGER NOT NULL,
    "seal" TEXT NOT NULL,
    "body" BYTEA NOT NULL,

    CONSTRAINT "snapshots_pkey" PRIMARY KEY ("topology_id","kind","key_id","sequence")
);

CREATE INDEX "snapshots_topology_id_sequence_idx" ON "snapshots"("topology_id", "sequence");

-- A body is compressed already.
ALTER TABLE "snapshots" ALTER COLUMN "body" SET STORAGE EXTERNAL;
