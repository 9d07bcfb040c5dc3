import { parse, YAMLParseError } from "yaml";
import { InputError } from "../network/input-error.js";
import { reasonOf } from "./refusals.js";

/** JSON or YAML. YAML's scalars stay text, so that names such as 007, 1.10 and no are kept as written. */
export function parseData(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseYaml(text);
  }
}

function parseYaml(text: string): unknown {
  try {
    return parse(text, {
      schema: "failsafe",
      customTags: ["null"],
      merge: true,
      logLevel: "error",
      maxAliasCount: 1e6,
    });
  } catch (error) {
    if (error instanceof YAMLParseError && error.code === "MULTIPLE_DOCS") {
      const line = error.linePos?.[0].line;
      throw new InputError(
        `Line ${line} starts a second YAML document: remove the "---" or "..." that parts the two, or make two files.`,
      );
    }
    if (/^[ \t]*\/[/*]/m.test(text)) throw new InputError("The file has comments, which JSON does not allow.");
    throw new InputError(`The file is not valid ${/^\s*[{[]/.test(text) ? "JSON" : "YAML"}: ${reasonOf(error)}.`);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
