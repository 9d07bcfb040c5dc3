import {
  type DocumentNode,
  type FragmentDefinitionNode,
  isExecutableDefinitionNode,
  Kind,
  Lexer,
  parse,
  type SelectionSetNode,
  Source,
  TokenKind,
  visit,
} from "graphql";
import { type ApiLimits, overLimit } from "./limits.js";

const OPENING: readonly TokenKind[] = [TokenKind.BRACE_L, TokenKind.BRACKET_L];
const CLOSING: readonly TokenKind[] = [TokenKind.BRACE_R, TokenKind.BRACKET_R];

/** The cost of introspection is not metered, and one alias of `__schema` or below it can repeat the whole schema. */
const ALIAS_IN_INTROSPECTION = 10;

/** Parses a query, and refuses one on which the parser would overflow its stack or validation would take long. */
export function parseWithinLimits(query: string, limits: ApiLimits): DocumentNode {
  const source = new Source(query);
  checkTokens(source, limits);
  const document = parse(source);
  checkSelections(document, limits);
  return document;
}

export function fragmentsOf(document: DocumentNode): Map<string, FragmentDefinitionNode> {
  const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  return new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
}

function checkTokens(source: Source, limits: ApiLimits): void {
  const tooMany = (): Error => overLimit(limits, "queryTokens", "The query's number of tokens");
  // The lexer keeps a token for each comment, and reads any run of them in one step.
  const comment = /#[^\n\r]*/g;
  for (let count = 1; comment.test(source.body); count++) if (count > limits.queryTokens) throw tooMany();

  const lexer = new Lexer(source);
  let depth = 0;
  for (let count = 1; lexer.advance().kind !== TokenKind.EOF; count++) {
    if (OPENING.includes(lexer.token.kind)) depth++;
    if (CLOSING.includes(lexer.token.kind)) depth--;
    if (depth > limits.queryDepth) throw overLimit(limits, "queryDepth", "The query's depth");
    if (count > limits.queryTokens) throw tooMany();
  }
}

/** Counts with fragments written out, since a few lines of them can stand for millions of fields. */
function checkSelections(document: DocumentNode, limits: ApiLimits): void {
  const fragments = fragmentsOf(document);
  const repeats = new Map<string, number>();
  let selections = 0;
  let aliases = 0;

  const count = (): void => {
    if (++selections > limits.querySelections) {
      throw overLimit(limits, "querySelections", "The query's number of fields, arguments and other parts");
    }
  };
  const walk = (
    set: SelectionSetNode,
    path: string,
    depth: number,
    entered: readonly string[],
    introspects = false,
  ): void => {
    if (depth > limits.queryDepth) throw overLimit(limits, "queryDepth", "The query's depth");
    for (const selection of set.selections) {
      count();
      if (selection.kind === Kind.INLINE_FRAGMENT) {
        walk(selection.selectionSet, path, depth, entered, introspects);
      } else if (selection.kind === Kind.FRAGMENT_SPREAD) {
        const name = selection.name.value;
        const fragment = fragments.get(name);
        if (fragment && !entered.includes(name))
          walk(fragment.selectionSet, path, depth, [...entered, name], introspects);
      } else {
        const inSchema = introspects || selection.name.value === "__schema";
        if (selection.alias && (aliases += inSchema ? ALIAS_IN_INTROSPECTION : 1) > limits.queryAliases) {
          throw overLimit(limits, "queryAliases", "The query's number of aliases");
        }
        // Validation compares every two fields that have the same place in the result.
        const place = `${path}.${(selection.alias ?? selection.name).value}`;
        const times = (repeats.get(place) ?? 0) + 1;
        repeats.set(place, times);
        if (times > limits.queryRepeats) throw overLimit(limits, "queryRepeats", "The number of repeats of one field");
        if (selection.selectionSet) walk(selection.selectionSet, place, depth + 1, entered, inSchema);
      }
    }
  };

  visit(document, { Argument: count, Directive: count, VariableDefinition: count });
  document.definitions.forEach((definition, index) => {
    aliases = 0;
    count();
    if (isExecutableDefinitionNode(definition)) walk(definition.selectionSet, String(index), 1, []);
  });
}
