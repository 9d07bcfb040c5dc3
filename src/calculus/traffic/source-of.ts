import type { Flow } from "../../network/flow.js";
import type { Traffic } from "../../network/traffic.js";
import { ebbSource } from "./ebb.js";
import { NO_LOG_MGF } from "./log-mgf-bounds.js";
import { onOffSource } from "./on-off.js";
import { poissonSource } from "./poisson.js";
import { periodicSource, tokenBucketSource } from "./regulated.js";
import { slottedSource } from "./slotted.js";
import type { LogMgfBounds, Source } from "./source.js";

type Models = { [Kind in Traffic["kind"]]: (traffic: Extract<Traffic, { kind: Kind }>, packetBits: number) => Source };

const MODELS: Models = {
  tokenBucket: tokenBucketSource,
  periodic: periodicSource,
  poisson: poissonSource,
  onOff: onOffSource,
  slotted: slottedSource,
  ebb: ebbSource,
};

type Emitter = Pick<Flow, "traffic" | "packetBits" | "minPacketBits">;

const sources = new WeakMap<Emitter, Source>();

/** One of the flow's sources. */
export function sourceOf(flow: Emitter): Source {
  let source = sources.get(flow);
  if (!source) {
    const model = MODELS[flow.traffic.kind] as (traffic: Traffic, packetBits: number) => Source;
    source = model(flow.traffic, flow.packetBits);
    if (flow.minPacketBits) source = { ...source, leastPacketBits: flow.minPacketBits };
    sources.set(flow, source);
  }
  return source;
}

export function logMgfOf(flow: Emitter): LogMgfBounds {
  return sourceOf(flow).logMgf ?? NO_LOG_MGF;
}

const keys = new WeakMap<Flow, string>();

/** Equal for flows whose sources are alike, which can then be counted and not listed. */
export function sourceKeyOf(flow: Flow): string {
  let key = keys.get(flow);
  if (!key) keys.set(flow, (key = JSON.stringify([flow.traffic, flow.packetBits])));
  return key;
}

/** A flow that stands for another in a proof. `change` names how its source differs, so that like ones stay alike. */
export function standIn(flow: Flow, packetBits: number, source: Source, change: string): Flow {
  const other = { ...flow, packetBits };
  sources.set(other, source);
  keys.set(other, `${sourceKeyOf(flow)} ${change}`);
  return other;
}
