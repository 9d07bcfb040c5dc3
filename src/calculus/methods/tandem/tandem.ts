import type { MethodName } from "../../bound.js";
import type { Finding, Method, Question } from "../../method.js";
import { total } from "../../numerics/total.js";
import type { Aggregate } from "../../queues/port.js";
import { sharedByPath } from "../one-queue/by-path.js";
import { decayPerBit, effectiveBandwidthOf } from "./decay.js";
import { logTailOf, quantileOf, type ShiftedErlang } from "./erlang-tail.js";
import { isMarkovianRow, isRandomWalk } from "./proven-cases.js";
import { rowOf } from "./row.js";

const INWARD = 1 - 1e-9;
const ONE_HOP_DOUBT =
  "An estimate: at one hop the formula is proven only per instant, for fluids with independent slots of one length.";

/** What both theorems need of a row. */
interface SolvedRow {
  readonly theta: number;
  /** α(θ*), or null where the through flows keep no order among them, so that each has only its own. */
  readonly throughBps: number | null;
  /** Latency and storing packets, which the theorems leave out. */
  readonly fixedSeconds: number;
  readonly isMarkovian: boolean;
  readonly isRandomWalk: boolean;
}

const solvedRowOf = sharedByPath(solve);

/** Angrishi and Killat, "N-Demisupermartingales", Theorem 3.1. */
export const tandemErlang = tandemMethod(
  "TANDEM_ERLANG",
  (hops) => ({ stages: hops, shift: 0 }),
  "An estimate: the theorem takes the hops' delays as independent, and can be below the true delay.",
);

/** Angrishi and Killat, "Demisubmartingales", Theorem III.1. */
export const tandemDemimartingale = tandemMethod(
  "TANDEM_DEMIMARTINGALE",
  (hops) => ({ stages: hops === 1 ? 1 : hops + 1, shift: hops - 1 }),
  "An estimate: the theorem's proof bounds a maximum that grows with time by a constant.",
);

/** @param lawOf the law of θ* times the backlog, by the number of hops. */
function tandemMethod(name: MethodName, lawOf: (hops: number) => ShiftedErlang, doubt: string): Method {
  const evaluate = (question: Question): Finding => {
    const { flow, path, sla, detailed, propagationSeconds } = question;
    if (sla.violationProbability === 0) return { note: "It bounds tails, and the SLA asks for a worst case." };
    if (sla.guarantee === "OVER_HORIZON") return { note: "It speaks of one instant, and the SLA of a whole horizon." };
    const row = solvedRowOf(question);
    if (typeof row === "string") return { note: row };

    const law = lawOf(path.length);
    const theta = row.theta * INWARD;
    const natsPerSecond = theta * (row.throughBps ?? effectiveBandwidthOf([flow])(row.theta));
    const fixedSeconds = row.fixedSeconds + propagationSeconds;
    const nats = quantileOf(law, sla.violationProbability);
    const proven = row.isMarkovian || (sla.guarantee === "PER_INSTANT" && row.isRandomWalk);
    const meanNats = law.stages + law.shift;
    const brief = {
      proven,
      note: proven ? null : path.length === 1 ? ONE_HOP_DOUBT : doubt,
      delaySeconds: nats / natsPerSecond + fixedSeconds,
      meanDelaySeconds: row.isMarkovian ? meanNats / natsPerSecond + fixedSeconds : null,
    };
    if (!detailed) return brief;
    const allowedSeconds = sla.maxDelaySeconds - fixedSeconds;
    return {
      ...brief,
      backlogBits: nats / theta,
      meanBacklogBits: meanNats / theta,
      violationProbability: Math.max(Math.exp(logTailOf(law, natsPerSecond * allowedSeconds)), Number.MIN_VALUE),
      parameters: [{ name: "thetaPerBit", value: theta }],
    };
  };
  return { name, coversBuffers: false, evaluate };
}

function solve(path: readonly Aggregate[]): SolvedRow | string {
  const row = rowOf(path);
  if (typeof row === "string") return row;
  const theta = decayPerBit(row);
  if (typeof theta === "string") return theta;
  const { through, hops } = row;
  const isMarkovian = isMarkovianRow(row);
  return {
    theta,
    throughBps: hops[0].keepsOrder ? effectiveBandwidthOf(through)(theta) : null,
    fixedSeconds: isMarkovian
      ? 0
      : total(hops, ({ link, largestPacketBits }) => link.latencySeconds + largestPacketBits / link.rateBps),
    isMarkovian,
    isRandomWalk: isRandomWalk(row),
  };
}
