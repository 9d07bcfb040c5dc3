import { expect, onTestFinished, test } from "vitest";
import { EQUIPPED_LINKS, MULTICAST } from "../support/equipped-network.js";
import { startApi } from "../support/test-api.js";
import { file, tailbound } from "./tailbound.js";

const STANDING = /JITTER +JITTER LIMIT.*\nradio .* ms +4 ms/;
const RECEIVERS = /PATH TO RECEIVER\n.* ms +edge-core, core-near\n.* ms +edge-core, core-far\n/;

test("analyze shows jitter beside its limit, and each receiver", async () => {
  const { out } = await tailbound(
    null,
    "analyze --details",
    file("net.json", { links: EQUIPPED_LINKS, flows: [MULTICAST] }),
  );
  expect(out).toMatch(STANDING);
  expect(out).toMatch(RECEIVERS);
});

test("admit, explain and margins show them too", async () => {
  const api = await startApi();
  onTestFinished(() => api.stop());
  await api.mutate("topologyCreate", { name: "net", links: EQUIPPED_LINKS });
  const admitted = await tailbound(api, "admit -t net", file("flows.json", [MULTICAST]));
  expect(admitted.out).toMatch(
    /Jitter: .* ms, with a limit of 4 ms\n {2}By edge-core, core-near: .*\n {2}By edge-core, core-far: /,
  );

  const explained = await tailbound(api, "explain -t net radio");
  expect(explained.out).toMatch(STANDING);
  expect(explained.out).toMatch(RECEIVERS);

  const margins = await tailbound(api, "margins -t net --link core-far");
  expect(margins.out).toMatch(STANDING);
  expect(margins.out).toContain("edge-core, core-near (and 1 more path)");
});
