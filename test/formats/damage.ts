import fc from "fast-check";
import type { NetworkFile } from "../../src/formats/network-file.js";
import { InputError } from "../../src/network/input-error.js";

/** A cut or an insertion in one of the files that gives neither links nor an InputError. Null if none is found. */
export function harmfulDamage(files: readonly string[], read: (text: string) => NetworkFile): unknown {
  const damage = fc.tuple(fc.constantFrom(...files), fc.nat(900), fc.nat(40), fc.string({ maxLength: 3 }));
  const survives = ([text, start, length, insert]: [string, number, number, string]): boolean => {
    const cut = start % text.length;
    try {
      return read(text.slice(0, cut) + insert + text.slice(cut + length)).links.length > 0;
    } catch (error) {
      return error instanceof InputError;
    }
  };
  return fc.check(fc.property(damage, survives), { seed: 7, numRuns: 1000 }).counterexample;
}
