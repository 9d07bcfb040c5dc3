import { applyEffect, type Contents, emptyContents, firstDifference } from "../contents.js";
import { reviveEffect } from "../ledger/entry-text.js";
import type { Effect } from "../ledger/entry.js";
import { inPieces, type Series } from "./series.js";

const LEAST_SPACING = 500;
const PARTS_FOR_A_CHANGE = 4;

/** A topology's nodes, links, flows and policy. A snapshot holds effects that make them from nothing. */
export const CONTENTS: Series<Contents> = {
  kind: "CONTENTS",
  measure: "revision",
  empty: emptyContents,
  difference: firstDifference,

  add(contents, { effect }) {
    if (!effect) return 0;
    applyEffect(contents, effect);
    return Math.max(1, (effect.setFlows?.length ?? 0) + (effect.setLinks?.length ?? 0));
  },

  spacing({ nodes, links, flows }) {
    return Math.max(LEAST_SPACING, Math.ceil((nodes.size + links.size + flows.size) / PARTS_FOR_A_CHANGE));
  },

  *pieces({ nodes, links, flows, policy, retired }): Generator<Effect> {
    yield { policy, retire: retired || undefined };
    for (const setNodes of inPieces(nodes.values())) yield { setNodes };
    for (const setLinks of inPieces(links.values())) yield { setLinks };
    for (const setFlows of inPieces(flows.values())) yield { setFlows };
  },

  addPiece(contents, piece) {
    applyEffect(contents, reviveEffect(piece as Effect));
  },
};
