import { isDeepStrictEqual } from "node:util";
import type { Analysis, ReceiverDelay } from "../../calculus/analysis.js";
import type { Bound } from "../../calculus/bound.js";
import type { JudgedFlow, Outcome } from "./entry.js";

type Reasoning = Pick<Outcome, "decisions" | "consequences">;
/** `path` is the flow's, where the entry has it elsewhere. */
type Rewrite = (analysis: Analysis, path?: readonly string[]) => Analysis;

const EMPTY_FIELDS: Omit<Bound, "method" | "proven"> = {
  delaySeconds: null,
  backlogBits: null,
  violationProbability: null,
  meanDelaySeconds: null,
  meanBacklogBits: null,
  integratedMeanDelaySeconds: null,
  integratedMeanBacklogBits: null,
  note: null,
  overflowingLink: null,
  parameters: [],
  hops: [],
  coefficients: null,
  residualService: null,
};

/** Only for writing. Most methods give no figures, and their empty fields would be over a third of an entry. */
export function withBareBounds(reasoning: Reasoning): Reasoning {
  const decisions = reasoning.decisions.map(
    (decision) => (decision.warnings.length > 0 ? decision : { ...decision, warnings: undefined }) as JudgedFlow,
  );
  return mapAnalyses({ ...reasoning, decisions }, (analysis, path) => {
    const { receivers, jitterSeconds } = analysis;
    return {
      ...analysis,
      receivers: isDeepStrictEqual(receivers, impliedReceivers(analysis, path)) ? undefined : receivers,
      jitterSeconds: jitterSeconds ?? undefined,
      bounds: analysis.bounds.map(bareBound),
    } as Analysis;
  });
}

/** It also fills in what 0.1.0 did not record. */
export function withWholeBounds(reasoning: Reasoning): Reasoning {
  const decisions = reasoning.decisions.map((decision) => ({ ...decision, warnings: decision.warnings ?? [] }));
  return mapAnalyses({ ...reasoning, decisions }, (bare, path) => ({
    ...bare,
    receivers: bare.receivers ?? impliedReceivers(bare, path),
    jitterSeconds: bare.jitterSeconds ?? null,
    bounds: bare.bounds.map((bound) => ({ ...EMPTY_FIELDS, ...bound })),
  }));
}

function bareBound(bound: Bound): Bound {
  const bare: Partial<Record<keyof Bound, unknown>> = {};
  for (const field of Object.keys(bound) as (keyof Bound)[]) {
    const value = bound[field];
    if (Array.isArray(value) ? value.length > 0 : value !== null) bare[field] = value;
  }
  return bare as Bound;
}

/** The one receiver of a flow with one path. None if the entry does not show that path. */
function impliedReceivers({ delaySeconds, hops, bounds }: Analysis, known?: readonly string[]): ReceiverDelay[] {
  const path =
    known ?? [hops, ...bounds.map((bound) => bound.hops)].find((some) => some?.length)?.map(({ link }) => link);
  return path ? [{ path, delaySeconds }] : [];
}

function mapAnalyses({ decisions, consequences }: Reasoning, rewrite: Rewrite): Reasoning {
  return {
    decisions: decisions.map((decision) => ({
      ...decision,
      analysis: decision.analysis && rewrite(decision.analysis, decision.path),
      conflicts: decision.conflicts.map((conflict) => ({ ...conflict, after: rewrite(conflict.after) })),
    })),
    consequences: consequences && {
      ...consequences,
      brokenFlows: consequences.brokenFlows.map((flow) => ({ ...flow, after: flow.after && rewrite(flow.after) })),
    },
  };
}
