import { type FieldPath, invalid, quote } from "../input-error.js";
import { NETWORK_LIMITS } from "../limits.js";

/** Control characters, line separators and halves of surrogate pairs: what Postgres or a log line cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u;

/** Any printable text is a name, and is kept exactly as given. */
export function checkName(name: string, field: FieldPath): string {
  if (typeof name !== "string" || name.trim() === "") throw invalid(field, "must not be empty");
  const most = NETWORK_LIMITS.nameLength;
  if (name.length > most) {
    throw invalid(field, `has ${name.length} characters, over the limit of ${most}`, "LIMIT_EXCEEDED");
  }
  const unprintable = UNPRINTABLE.exec(name)?.[0];
  if (unprintable) {
    const code = unprintable.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    throw invalid(field, `must be printable text, but holds the character U+${code}`);
  }
  return name;
}

/** Checks each item of a list, and that no two share a name. */
export function checkNamedList<Input, Item extends { readonly name: string }>(
  inputs: readonly Input[],
  field: FieldPath,
  check: (input: Input, field: FieldPath) => Item,
): Item[] {
  const names = new Set<string>();
  return inputs.map((input, index) => {
    const itemField = [...field, String(index)];
    const item = check(input, itemField);
    if (names.has(item.name)) throw invalid([...itemField, "name"], `repeats the name ${quote(item.name)}`);
    names.add(item.name);
    return item;
  });
}

export interface Ends {
  readonly from: string;
  readonly to: string;
}

/** The end nodes of a link or a flow: both or neither, and not the same. */
export function checkEnds(input: { from?: string | null; to?: string | null }, field: FieldPath): Ends | null {
  if (input.from == null && input.to == null) return null;
  if (input.from == null) throw invalid([...field, "from"], "is needed where `to` is given");
  if (input.to == null) throw invalid([...field, "to"], "is needed where `from` is given");
  const from = checkName(input.from, [...field, "from"]);
  const to = checkName(input.to, [...field, "to"]);
  if (from === to) throw invalid([...field, "to"], `must differ from \`from\`, but both are ${quote(to)}`);
  return { from, to };
}
