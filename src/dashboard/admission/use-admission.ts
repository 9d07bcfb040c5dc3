import { useContext, useState } from "preact/hooks";
import { graphql, type VariablesOf } from "../../client/graphql.js";
import { InputError } from "../../network/input-error.js";
import { useSession } from "../api/session.js";
import { TopologyContext } from "../api/topology.js";
import { type Decision, FULL_DECISION } from "../decisions/queries.js";
import { type Draft, FIRST_DRAFT, toFlowInput } from "./draft.js";

const ADMIT = graphql(
  `mutation ($input: FlowAdmitInput!) {
    flowAdmit(input: $input) { userErrors { message field } decision { ...Decision } }
  }`,
  [FULL_DECISION],
);

/** The answer to one draft. */
export interface Trial {
  readonly draft: Draft;
  readonly decision: Decision;
  /** Lets a confirmation whose answer was lost be sent again safely. */
  readonly idempotencyKey: string;
}

export interface Admission {
  readonly draft: Draft;
  readonly trial: Trial | null;
  readonly busy: "trying" | "confirming" | null;
  /** `key` is the draft's key of the input at fault, or empty. */
  readonly problem: { readonly message: string; readonly key: string } | null;
  readonly edit: (changes: Draft) => void;
  readonly tryDraft: (draft: Draft) => void;
  readonly confirm: (trial: Trial) => void;
}

/** `crypto.randomUUID` is missing from pages served over plain HTTP. */
const newKey = (): string => `dashboard-${crypto.getRandomValues(new Uint32Array(4)).join("-")}`;

export function useAdmission(): Admission {
  const { request } = useSession();
  const { name: topology, changes } = useContext(TopologyContext);
  const [draft, setDraft] = useState(FIRST_DRAFT);
  const [trial, setTrial] = useState<Trial | null>(null);
  const [busy, setBusy] = useState<Admission["busy"]>(null);
  const [problem, setProblem] = useState<Admission["problem"]>(null);

  /** A dry run, unless it has a key. */
  async function submit(asked: Draft, idempotencyKey?: string): Promise<void> {
    if (busy) return;
    setDraft(asked);
    setProblem(null);
    setBusy(idempotencyKey ? "confirming" : "trying");
    try {
      const flow = toFlowInput(asked) as VariablesOf<typeof ADMIT>["input"]["flow"];
      const input = { topology, flow, counterOffer: true, dryRun: !idempotencyKey, idempotencyKey };
      const { userErrors, decision } = (await request(ADMIT, { input })).flowAdmit;
      if (!decision) throw new InputError(userErrors[0].message, userErrors[0].field ?? []);
      setTrial({ draft: asked, decision, idempotencyKey: newKey() });
      if (idempotencyKey) changes.dispatchEvent(new Event("change"));
    } catch (error) {
      const key = error instanceof InputError ? error.field.slice(1).join(".") : "";
      setProblem({ message: (error as Error).message, key });
      if (!idempotencyKey) setTrial(null);
    }
    setBusy(null);
  }

  return {
    draft,
    trial,
    busy,
    problem,
    edit: (edits) => setDraft((before) => ({ ...before, ...edits })),
    tryDraft: (asked) => void submit(asked),
    confirm: (tried) => void submit(tried.draft, tried.idempotencyKey),
  };
}
