import { hashOf, NO_HASH } from "./hash.js";

/** An entry as it is stored and exported. */
export interface ChainLink {
  readonly text: string;
  readonly hash: string;
}

export interface ChainReport {
  readonly valid: boolean;
  /** How many entries, from the first on, are sound, and the hash of the last of them. */
  readonly entryCount: number;
  readonly headHash: string;
  /** Null if it is valid, or if the fault lies in no one entry. */
  readonly firstBadSequence: number | null;
  readonly problem: string | null;
  /** Where it went on from a kept hash: that hash's entry. Those before it were taken as sound, and not read. */
  readonly continuedAfter?: number;
}

export interface ChainChecks<Link> {
  /** A head hash from any earlier moment, kept elsewhere. Only this can show a tail that was cut or rewritten. */
  readonly knownHash?: string | null;
  /** The head hash of an earlier check that found all sound. Only the entries after it are checked. */
  readonly afterHash?: string | null;
  /** A further check of an entry whose hash and place are sound. It returns what is wrong, as a sentence's end. */
  readonly inspect?: (link: Link) => string | null;
}

/** Checks a ledger from its first entry on, or from a kept hash. It reads nothing but `links`. */
export async function verifyChain<Link extends ChainLink>(
  links: AsyncIterable<Link> | Iterable<Link>,
  { knownHash, afterHash, inspect }: ChainChecks<Link> = {},
): Promise<ChainReport> {
  let entryCount = 0;
  let headHash = NO_HASH;
  let sought = bareHash(knownHash);
  let skippedUntil = bareHash(afterHash);
  let continued: Pick<ChainReport, "continuedAfter"> = {};
  const report = (problem: string | null, firstBadSequence: number | null = null): ChainReport => {
    return { valid: problem === null, entryCount, headHash, firstBadSequence, problem, ...continued };
  };

  for await (const link of links) {
    if (skippedUntil === undefined) {
      const sequence = entryCount + 1;
      const fault = faultOf(link, sequence, headHash) ?? inspect?.(link);
      if (fault) return report(`Entry ${sequence} ${fault}.`, sequence);
      entryCount = sequence;
    } else {
      if (link.hash !== skippedUntil) continue;
      if (hashOf(link.text) !== link.hash) return report(`The entry with the hash ${link.hash} does not match it.`);
      entryCount = Number(objectIn(link.text)?.sequence);
      continued = { continuedAfter: entryCount };
      skippedUntil = undefined;
    }
    headHash = link.hash;
    if (headHash === sought) sought = undefined;
  }
  if (entryCount === 0 && skippedUntil === undefined) return report("Entry 1 is missing.", 1);
  const missing = skippedUntil ?? sought;
  return report(
    missing === undefined ? null : `No entry has the hash ${missing}: the ledger's tail was cut or rewritten.`,
  );
}

/** A hash as it is stored, from one as it was kept. */
export function bareHash(kept: string | null | undefined): string | undefined {
  return kept?.trim().toLowerCase();
}

function faultOf({ text, hash }: ChainLink, sequence: number, previousHash: string): string | null {
  if (typeof text !== "string" || hashOf(text) !== hash) return "does not match its hash";
  const content = objectIn(text);
  if (content?.sequence === undefined) return "is not a ledger entry";
  if (content.sequence !== sequence) return `is missing: entry ${String(content.sequence)} stands in its place`;
  if (content.previousHash !== previousHash) return "does not hold the hash of the entry before, so one was rewritten";
  return null;
}

function objectIn(text: string): Record<string, unknown> | null {
  try {
    return JSON.parse(text) as Record<string, unknown> | null;
  } catch {
    return null;
  }
}
