import type { Scenario } from "../bench.js";
import { admission, manyClients } from "./admission.js";
import { afdx } from "./afdx.js";
import { freshAnalysis } from "./fresh-analysis.js";
import { hardCase } from "./hard-case.js";
import { heap } from "./heap.js";
import { history } from "./history.js";
import { margins } from "./margins.js";
import { rejection } from "./rejection.js";
import { largeMesh, manyFlows } from "./scale.js";
import { restart, secondServer } from "./servers.js";
import { whatIf } from "./what-if.js";

/** In the order in which they run. Those up to `second-server` share one topology. */
export const SCENARIOS: Record<string, Scenario> = {
  admission,
  rejection,
  clients: manyClients,
  margins,
  "what-if": whatIf,
  fresh: freshAnalysis,
  heap,
  restart,
  "second-server": secondServer,
  "many-flows": manyFlows,
  "large-mesh": largeMesh,
  hard: hardCase,
  afdx,
  history,
};
