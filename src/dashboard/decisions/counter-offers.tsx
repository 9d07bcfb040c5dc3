import type { VNode } from "preact";
import { formatRate } from "../../network/quantities/format.js";
import { Section } from "../common/parts.js";
import { count, duration } from "../format.js";
import type { Decision } from "./queries.js";

type CounterOffer = NonNullable<Decision["counterOffer"]>;
export type OfferKind = "sources" | "traffic" | "maxDelay" | "maxJitter";

export function CounterOffers({ offer, onTry }: { offer: CounterOffer; onTry?: (kind: OfferKind) => void }): VNode {
  const { sources, rateBps, maxDelaySeconds, maxJitterSeconds } = offer;
  const offers: [OfferKind, string][] = [];
  if (sources !== null) offers.push(["sources", `Fewer sources: ${count(sources)}`]);
  if (rateBps !== null) offers.push(["traffic", `A lower mean rate: ${formatRate(rateBps)} for each source`]);
  if (maxDelaySeconds !== null) offers.push(["maxDelay", `A looser delay limit: ${duration(maxDelaySeconds)}`]);
  if (maxJitterSeconds !== null) offers.push(["maxJitter", `A looser jitter limit: ${duration(maxJitterSeconds)}`]);
  return (
    <Section title="What would fit">
      {offers.length === 0 && <p class="hint">Nothing: not fewer sources, a lower rate or a looser limit.</p>}
      <ul class="offers">
        {offers.map(([kind, text]) => (
          <li key={kind}>
            {text}
            {onTry && (
              <button type="button" onClick={() => onTry(kind)}>
                Try this
              </button>
            )}
          </li>
        ))}
      </ul>
    </Section>
  );
}
