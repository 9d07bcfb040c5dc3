import { checkProfile, readClassLine, readProfileFile } from "../formats/link-profile.js";
import type { NetworkFile, ReadOptions } from "../formats/network-file.js";
import { readNetworkFile } from "../formats/read-network-file.js";
import { CommandError } from "./exit.js";
import { readWith } from "./files.js";

export interface NetworkOptions extends Omit<ReadOptions, "profile"> {
  /** The profile's file. */
  readonly profile?: string;
  readonly scheduler?: string;
  readonly class?: string[];
  readonly overhead?: string;
  readonly regulator?: string;
  readonly buffer?: string;
}

/** Flags go before the profile, and both before the file. */
export async function readNetwork(path: string, options: NetworkOptions): Promise<NetworkFile> {
  if (path === "-" && options.profile === "-") throw new CommandError("Only one file can be standard input.");
  const { scheduler, overhead, regulator, buffer } = options;
  const flags = checkProfile({ scheduler, overhead, regulator, buffer, classes: options.class?.map(readClassLine) });
  const stored = options.profile === undefined ? null : await readWith(options.profile, readProfileFile);
  return readWith(path, (bytes) => readNetworkFile(bytes, { ...options, profile: { ...stored?.profile, ...flags } }));
}
