-- AlterTable
ALTER TABLE "topologies" ADD COLUMN     "max_load" DOUBLE PRECISION;

-- What Prisma's schema cannot express.

ALTER TABLE topologies ADD CONSTRAINT topologies_max_load_check CHECK (max_load > 0 AND max_load <= 1);
