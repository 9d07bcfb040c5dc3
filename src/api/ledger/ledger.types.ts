import { ArgsType, Int, ObjectType } from "type-graphql";
import type { EntryKind } from "../../control/index.js";
import { ConsequencesType } from "../change/change.types.js";
import { connectionType } from "../common/connection.js";
import { NonNull, Nullable } from "../common/decorators.js";
import { DateTime, Json } from "../common/scalars.js";
import { DecisionSearchArgs } from "../decision/decision.args.js";
import { EntryKindEnum } from "./entry-kind.js";

@ObjectType("LedgerEntry", { description: "One request and its outcome, in a topology's append-only record." })
export class LedgerEntryType {
  @NonNull(() => Int, "Its place in the ledger, from 1 on.")
  sequence!: number;

  @NonNull(() => Int, "The topology's revision after it.")
  revision!: number;

  @NonNull(() => EntryKindEnum, "The kind of request.")
  kind!: EntryKind;

  @NonNull(() => String, "The name of the token that asked.")
  actor!: string;

  @NonNull(() => DateTime, "When it was recorded.")
  recordedAt!: Date;

  @Nullable(() => String, "The key that the request carried.")
  idempotencyKey!: string | null;

  @NonNull(() => Json, "The request's input, as it was given.")
  request!: unknown;

  @NonNull(() => String, "The outcome in plain words.")
  explanation!: string;

  @Nullable(() => Json, "What it did to the topology, in bits and seconds. Null if it was rejected or refused.")
  effect!: unknown;

  @Nullable(() => ConsequencesType, "What a change to the network did to admitted flows.")
  consequences!: ConsequencesType | null;

  @NonNull(() => [String], "The flows that it concerns.")
  flowNames!: string[];

  @NonNull(() => [String], "The links that it concerns.")
  linkNames!: string[];

  @NonNull(() => String, "The whole entry as JSON, exactly as it is stored.")
  text!: string;

  @NonNull(() => String, "The SHA-256 of `text`, in hexadecimal.")
  hash!: string;

  @NonNull(() => String, "The hash of the entry before, which `text` includes.")
  previousHash!: string;
}

export const LedgerEntryConnection = connectionType("LedgerEntry", LedgerEntryType, "ledger entries");

@ObjectType("LedgerVerification", { description: "The result of checking a ledger's hash chain." })
export class LedgerVerificationType {
  @NonNull(() => Boolean, "Whether no fault was found.")
  valid!: boolean;

  @NonNull(() => Int, "How many entries are sound, counted from the first.")
  entryCount!: number;

  @NonNull(() => String, "The hash of the last of those.")
  headHash!: string;

  @Nullable(() => Int, "The first entry at fault, if the fault lies in one.")
  firstBadSequence!: number | null;

  @Nullable(() => String, "The fault in words.")
  problem!: string | null;

  @Nullable(() => Int, "The entry that has `afterHash`. Those before it were taken as sound, and not read.")
  continuedAfter?: number;
}

@ArgsType()
export class LedgerSearchArgs extends DecisionSearchArgs {
  @Nullable(() => EntryKindEnum, "Only those of this kind.")
  kind?: EntryKind | null;

  @Nullable(() => Boolean, "Lists them in the order in which they were written.")
  oldestFirst?: boolean | null;
}
