// The ledger knows its actors by name, so no token's name may pass for another's.
import { checkName } from "../network/checks/check-name.js";
import { invalid, quote } from "../network/input-error.js";

/** The Braille pattern without dots is blank, though Unicode calls it neither a space nor ignorable. */
const BLANKS = /[\s\u2800]+/gu;
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cf}]/gu;

/** For each Latin letter, those of other scripts that common fonts draw the same. */
const TWINS = {
  a: "\u0430\u0251\u03b1",
  c: "\u0441",
  d: "\u0501",
  e: "\u0435",
  g: "\u0261",
  h: "\u04bb",
  i: "\u0456\u0131\u03b9",
  j: "\u0458\u03f3",
  l: "\u04cf",
  n: "\u0578",
  o: "\u043e\u03bf\u0585",
  p: "\u0440\u03c1",
  q: "\u051b",
  s: "\u0455",
  u: "\u057d\u03c5",
  v: "\u03bd\u0475",
  w: "\u051d",
  x: "\u0445",
  y: "\u0443",
  A: "\u0410\u0391",
  B: "\u0412\u0392",
  C: "\u0421",
  E: "\u0415\u0395",
  H: "\u041d\u0397",
  I: "\u0406\u0399\u04c0",
  J: "\u0408",
  K: "\u041a\u039a",
  M: "\u041c\u039c",
  N: "\u039d",
  O: "\u041e\u039f",
  P: "\u0420\u03a1",
  S: "\u0405",
  T: "\u0422\u03a4",
  X: "\u0425\u03a7",
  Y: "\u04ae\u03a5",
  Z: "\u0396",
  "-": "\u2010\u2012\u2013\u2212",
};
const LATIN_OF = new Map(Object.entries(TWINS).flatMap(([latin, twins]) => [...twins].map((twin) => [twin, latin])));

export function checkTokenName(name: string): string {
  const shown = checkName(name, ["name"]).replace(INVISIBLE, "").replace(BLANKS, " ");
  if (shown === "" || shown !== shown.trim()) throw invalid(["name"], "must begin and end with a visible character");
  if (/\p{Bidi_Control}/u.test(name)) throw invalid(["name"], "must not hold a mark that turns the direction of text");
  return name;
}

export function refuseLookAlike(name: string, others: readonly string[]): void {
  const look = lookOf(name);
  const twin = others.find((other) => other !== name && lookOf(other) === look);
  if (twin !== undefined)
    throw invalid(["name"], `looks like ${quote(twin)}, which is another token's`, "ALREADY_EXISTS");
}

function lookOf(name: string): string {
  const plain = name.normalize("NFKD").replace(INVISIBLE, "").replace(BLANKS, " ").trim();
  return [...plain].map((letter) => LATIN_OF.get(letter) ?? letter).join("");
}
