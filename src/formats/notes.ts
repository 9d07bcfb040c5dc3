import type { Warn } from "./network-file.js";
import { listed } from "./wording.js";

/** Gathers the names that each sentence is true of, so that a thousand flows make one line. */
export class Notes {
  private readonly names = new Map<string, Set<string>>();

  /** The sentence leads up to a list: "Left out the buffers of". */
  add(sentence: string, name: string): void {
    this.names.set(sentence, (this.names.get(sentence) ?? new Set<string>()).add(name));
  }

  tell(warn: Warn): void {
    for (const [sentence, names] of this.names) warn(`${sentence} ${listed([...names])}.`);
  }
}
