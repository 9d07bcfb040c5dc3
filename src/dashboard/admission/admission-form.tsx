import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { useSlaTargets } from "../api/use-sla-targets.js";
import { Select } from "../common/inputs.js";
import { Problem } from "../common/states.js";
import { TRAFFIC_LABELS } from "../flow/describe-demand.js";
import { describeSla, GUARANTEE_LABELS } from "../format.js";
import { NODE_NAMES } from "../map/name-lists.js";
import { fieldsOf, type FieldSpec, TRAFFIC_FIELDS } from "./draft.js";
import type { Admission } from "./use-admission.js";

const ROUTINGS = [
  ["", "Find one"],
  ["path", "Given links"],
  ["paths", "Several paths"],
] as const;
const MODELS = Object.keys(TRAFFIC_FIELDS).map((model) => [model, TRAFFIC_LABELS[model] ?? "Other, as JSON"] as const);

export function AdmissionForm({ admission }: { admission: Admission }): VNode {
  const { draft, problem, busy, edit, tryDraft } = admission;
  const form = useRef<HTMLFormElement>(null);
  const targets = useSlaTargets().map(({ name, sla }) => [name, `${name}: ${describeSla(sla)}`] as const);
  const fields = fieldsOf(draft);
  useEffect(() => form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus(), [problem]);

  const inputs = (specs: readonly FieldSpec[]): VNode[] =>
    specs.map((spec) => <TextField key={spec.key} spec={spec} admission={admission} />);
  const choice = (key: string, label: string, options: readonly (readonly [string, string])[]): VNode => (
    <Select label={label} value={draft[key]} options={options} onChange={(value) => edit({ [key]: value })} />
  );
  function submit(event: Event): void {
    event.preventDefault();
    tryDraft(draft);
  }

  return (
    <form ref={form} class="admission" onSubmit={submit}>
      <div class="scroll">
        <fieldset aria-label="Flow">
          {inputs(fields.name)}
          {choice("routing", "Route", ROUTINGS)}
          {inputs(fields.route)}
        </fieldset>
        <fieldset aria-label="Traffic">
          {choice("model", "Traffic model", MODELS)}
          {inputs(fields.traffic)}
        </fieldset>
        <fieldset aria-label="SLA">
          {choice("slaTarget", "SLA target", [["", "Its own SLA"], ...targets])}
          {!draft.slaTarget && choice("sla.guarantee", "Guarantee", Object.entries(GUARANTEE_LABELS))}
          {inputs(fields.sla)}
        </fieldset>
      </div>
      <footer>
        <button class="primary" aria-disabled={busy !== null}>
          Try it
        </button>
        {problem ? (
          <Problem message={problem.message} />
        ) : (
          <span class="muted">Trying reserves nothing and records nothing.</span>
        )}
      </footer>
    </form>
  );
}

function TextField({
  spec: { key, label, type, otherwise },
  admission,
}: {
  spec: FieldSpec;
  admission: Admission;
}): VNode {
  const multiline = type === "lines" || type === "paragraphs" || type === "json";
  const common = {
    id: `draft-${key}`,
    value: admission.draft[key] ?? "",
    placeholder: otherwise,
    spellcheck: false,
    "aria-required": !otherwise,
    "aria-invalid": `${admission.problem?.key}.`.startsWith(`${key}.`),
    onInput: (event: Event) => admission.edit({ [key]: (event.target as HTMLInputElement).value }),
  };
  return (
    <div class={multiline ? "field wide" : "field"}>
      <label for={common.id}>{label}</label>
      {multiline ? (
        <textarea rows={type === "paragraphs" ? 5 : 2} {...common} />
      ) : (
        <input
          type="text"
          autocomplete="off"
          list={key === "from" || key === "to" ? NODE_NAMES : undefined}
          {...common}
        />
      )}
    </div>
  );
}
