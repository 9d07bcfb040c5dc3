import { type FieldPath, invalid, quote } from "../input-error.js";
import type { LinkInput } from "../inputs.js";
import { NETWORK_LIMITS } from "../limits.js";
import type { LinkClass, LinkClassInput } from "../link-class.js";
import { type Link, type Scheduler, SCHEDULERS } from "../link.js";
import { exactRate } from "../quantities/format.js";
import { parseDataSize, parseRate, type QuantityParser } from "../quantities/parse.js";
import { type ClassSetting, SCHEDULER_RULES } from "../schedulers.js";
import { checkName } from "./check-name.js";
import { checkCount, checkInteger, checkNumber, positiveQuantity } from "./check-value.js";

const CLASS_SETTINGS = [...new Set(Object.values(SCHEDULER_RULES).flatMap(({ classSettings }) => classSettings))];

/** Checks a link's `weights` and `classes` against its scheduler. `field` is the link's own. */
export function checkClasses(
  input: LinkInput,
  link: Pick<Link, "scheduler" | "rateBps" | "service">,
  field: FieldPath,
): { weights: number[]; classes: LinkClass[] } {
  const { scheduler } = link;
  const { sharesBy } = SCHEDULER_RULES[scheduler];
  const [givenWeights, givenClasses] = [input.weights ?? [], input.classes ?? []];
  const [weightsField, classesField] = [
    [...field, "weights"],
    [...field, "classes"],
  ];
  if (sharesBy && givenWeights.length + givenClasses.length === 0) {
    const at = sharesBy === "weight" ? weightsField : classesField;
    throw invalid(at, `must give one ${sharesBy} for each traffic class, since the scheduler is ${scheduler}`);
  }
  if (givenWeights.length > 0) checkTakes(scheduler, "weight", weightsField);
  checkCount(givenWeights, weightsField, NETWORK_LIMITS.trafficClasses, "traffic classes");
  checkCount(givenClasses, classesField, NETWORK_LIMITS.trafficClasses, "traffic classes");

  const weights = givenWeights.map((weight, index) => checkWeight(weight, [...weightsField, String(index)]));
  const classes = givenClasses.map((one, index) =>
    checkClass(one, scheduler, weights, [...classesField, String(index)]),
  );
  checkDistinct(classes, classesField);
  checkIdleSlopes(classes, link, classesField);
  return { weights, classes };
}

function checkClass(
  input: LinkClassInput,
  scheduler: Scheduler,
  weights: readonly number[],
  field: FieldPath,
): LinkClass {
  const trafficClass = checkInteger(
    input.trafficClass,
    [...field, "trafficClass"],
    0,
    NETWORK_LIMITS.trafficClasses - 1,
  );
  const priority = input.priority ?? false;
  if (typeof priority !== "boolean")
    throw invalid([...field, "priority"], `must be true or false, not ${quote(priority)}`);
  for (const setting of CLASS_SETTINGS) {
    if ((input[setting] ?? false) !== false) checkTakes(scheduler, setting, [...field, setting]);
  }
  const { sharesBy } = SCHEDULER_RULES[scheduler];
  if (sharesBy && priority && input[sharesBy] != null) {
    throw invalid([...field, sharesBy], "cannot be given with `priority`: such a class takes no turns");
  }
  if (sharesBy && !priority && input[sharesBy] == null && trafficClass >= weights.length) {
    throw invalid([...field, sharesBy], `is needed under ${scheduler}, unless the class has \`priority\``);
  }
  const quantity = (parse: QuantityParser, key: "quantum" | "idleSlope" | "buffer" | "bestEffort"): number | null =>
    input[key] == null ? null : positiveQuantity(parse, input[key], [...field, key]);
  return {
    trafficClass,
    name: input.name == null ? null : checkName(input.name, [...field, "name"]),
    priority,
    weight: input.weight == null ? null : checkWeight(input.weight, [...field, "weight"]),
    quantumBits: quantity(parseDataSize, "quantum"),
    idleSlopeBps: quantity(parseRate, "idleSlope"),
    bufferBits: quantity(parseDataSize, "buffer"),
    bestEffortBits: quantity(parseDataSize, "bestEffort"),
  };
}

function checkTakes(scheduler: Scheduler, setting: ClassSetting, field: FieldPath): void {
  const takers = SCHEDULERS.filter((taker) => SCHEDULER_RULES[taker].classSettings.includes(setting));
  if (!takers.includes(scheduler)) {
    throw invalid(
      field,
      `is only for ${new Intl.ListFormat("en-GB").format(takers)}, but the scheduler is ${scheduler}`,
    );
  }
}

function checkWeight(weight: number, field: FieldPath): number {
  return checkNumber(weight, field, 1e-9, 1e15);
}

function checkDistinct(classes: readonly LinkClass[], field: FieldPath): void {
  for (const key of ["trafficClass", "name"] as const) {
    const values = classes.map((one) => one[key]);
    const again = values.findIndex((value, index) => value !== null && values.indexOf(value) < index);
    if (again >= 0) throw invalid([...field, String(again), key], `repeats ${quote(values[again])}`);
  }
}

function checkIdleSlopes(
  classes: readonly LinkClass[],
  link: Pick<Link, "rateBps" | "service">,
  field: FieldPath,
): void {
  let totalBps = 0;
  classes.forEach(({ idleSlopeBps }, index) => {
    if (idleSlopeBps === null) return;
    const at = [...field, String(index), "idleSlope"];
    if (link.service.kind !== "constant")
      throw invalid(at, "needs a link that always serves at its `rate`: omit `service`");
    totalBps += idleSlopeBps;
    if (totalBps > link.rateBps) {
      throw invalid(
        at,
        `takes the idle slopes to ${exactRate(totalBps)}, above the link's rate of ${exactRate(link.rateBps)}`,
      );
    }
  });
}
