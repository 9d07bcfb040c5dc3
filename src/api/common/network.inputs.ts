import { Field, Float, InputType, Int } from "type-graphql";
import type {
  ChoiceDeclaration,
  Declaration,
  ObjectDeclaration,
  ScalarDeclaration,
} from "../../network/declaration.js";
import { FLOW_INPUT } from "../../network/flow.js";
import { NETWORK_INPUT, NODE_INPUT } from "../../network/inputs.js";
import { LINK_INPUT, REGULATOR_INPUT, SCHEDULER_INPUT } from "../../network/link.js";
import { GUARANTEE_INPUT, SLA_INPUT } from "../../network/sla.js";
import { enumType } from "./enum-type.js";
import { DataSize, Duration, Rate } from "./scalars.js";

// The GraphQL types of the inputs that src/network declares.

const SCALARS: Record<ScalarDeclaration["scalar"], object> = {
  text: String,
  boolean: Boolean,
  number: Float,
  integer: Int,
  rate: Rate,
  duration: Duration,
  dataSize: DataSize,
};

/** A schema may hold each name only once. */
const namedTypes = new Map<Declaration, object>();

function typeOf(declaration: Declaration): object {
  if (declaration.kind === "scalar") return SCALARS[declaration.scalar];
  if (declaration.kind === "list") return [typeOf(declaration.item)];
  const type = namedTypes.get(declaration) ?? register(declaration);
  namedTypes.set(declaration, type);
  return type;
}

function register(declaration: ChoiceDeclaration | ObjectDeclaration): object {
  const { name, description } = declaration;
  if (declaration.kind === "choice") return enumType(name, description, declaration.words);
  @InputType(name, { description })
  class Input {}
  for (const [key, field] of Object.entries(declaration.fields)) {
    const type = typeOf(field.holds);
    Field(() => type, { description: field.description, nullable: field.isOptional })(Input.prototype, key);
  }
  return Input;
}

export const NetworkInputType = typeOf(NETWORK_INPUT);
export const NodeInputType = typeOf(NODE_INPUT);
export const LinkInputType = typeOf(LINK_INPUT);
export const FlowInputType = typeOf(FLOW_INPUT);
export const SlaInputType = typeOf(SLA_INPUT);
export const SchedulerEnum = typeOf(SCHEDULER_INPUT);
export const RegulatorEnum = typeOf(REGULATOR_INPUT);
export const GuaranteeEnum = typeOf(GUARANTEE_INPUT);
