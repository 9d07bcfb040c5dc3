import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useSession } from "../api/session.js";
import { useLoad } from "../api/use-load.js";
import { Badge, DetailHeading, Section } from "../common/parts.js";
import { Await, Empty } from "../common/states.js";
import { timestamp } from "../format.js";
import { hrefWith } from "../route.js";
import { CounterOffers } from "./counter-offers.js";
import { DECISION, VERIFICATION } from "./queries.js";
import { Reasoning, VerdictBadge } from "./reasoning.js";

export function StoredDecision({ id }: { id: string }): VNode {
  const { request } = useSession();
  const [verifying, setVerifying] = useState(false);
  const loaded = useLoad(id, (signal) => request(DECISION, { id }, signal));
  return (
    <Await loaded={loaded} what="Loading the decision">
      {({ decision }) =>
        decision ? (
          <>
            <DetailHeading kind="Decision" name={decision.flowName} closeHref={hrefWith({ decision: "" })}>
              <VerdictBadge decision={decision} />
            </DetailHeading>
            <Reasoning decision={decision}>
              <Section
                title="Record"
                action={
                  <button
                    type="button"
                    aria-pressed={verifying}
                    title="Rebuild the state of that moment, and decide again"
                    onClick={() => setVerifying(!verifying)}
                  >
                    Verify
                  </button>
                }
              >
                <p>
                  Entry {decision.sequence}, asked by {decision.actor} at {timestamp(decision.decidedAt)}, decided by
                  engine {decision.engineVersion}.
                </p>
                {verifying && <Verification id={id} />}
              </Section>
              {decision.counterOffer && <CounterOffers offer={decision.counterOffer} />}
            </Reasoning>
          </>
        ) : (
          <Empty title="There is no such decision" />
        )
      }
    </Await>
  );
}

function Verification({ id }: { id: string }): VNode {
  const { request } = useSession();
  const loaded = useLoad(id, (signal) => request(VERIFICATION, { id }, signal));
  return (
    <Await loaded={loaded} what="Deciding again">
      {({ decision }) => {
        const { agrees, explanation, recorded, fresh } = decision?.verification ?? {};
        const ifNot = recorded?.engineVersion === fresh?.engineVersion ? "bad" : "warning";
        return (
          <p class="hint" role="status">
            <Badge tone={agrees ? "good" : ifNot}>{agrees ? "Agrees" : "Differs"}</Badge> {explanation}
          </p>
        );
      }}
    </Await>
  );
}
