import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { parse } from "yaml";
import { startApi, type TestApi } from "../support/test-api.js";
import { bucket, file, ONE_LINK, tailbound } from "./tailbound.js";

let api: TestApi;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api.stop());

const NETWORK = {
  name: "equipped",
  links: [
    {
      ...ONE_LINK[0],
      scheduler: "DRR",
      overhead: "38B",
      regulator: "PER_FLOW",
      classes: [
        { trafficClass: 2, name: "no", quantum: "1500B", bestEffort: "1500B", buffer: "64kB" },
        { trafficClass: 0, priority: true },
      ],
    },
    {
      name: "bc",
      from: "b",
      to: "c",
      rate: "1Gbps",
      scheduler: "PRIORITY",
      classes: [{ trafficClass: 0, idleSlope: "2Mbps" }],
    },
    { name: "bd", from: "b", to: "d", rate: "1Gbps" },
  ],
  slaTargets: [{ name: "steady", sla: { maxDelay: "90ms", violationProbability: 0, maxJitter: "80ms" } }],
  flows: [
    {
      name: "both",
      paths: [
        ["ab", "bc"],
        ["ab", "bd"],
      ],
      traffic: { tokenBucket: { rate: "10kbps", burst: "200B" } },
      packetSize: "200B",
      minPacketSize: "64B",
      slaTarget: "steady",
    },
  ],
};

it("export gives back all equipment, and import notices a change in it", async () => {
  const imported = (change = (text: string) => text) =>
    tailbound(api, "import", file("net.json", change(JSON.stringify(NETWORK))));
  expect(await imported()).toMatchObject({
    code: 0,
    err: expect.stringMatching(/^Warning: .* class 0 takes "both"\.\nWarning: Read "10kbps".*\n$/),
  });
  expect(parse((await tailbound(api, "export -t equipped")).out)).toMatchObject(NETWORK);
  expect(await imported()).toMatchObject({ code: 0, out: expect.stringContaining("already has") });

  for (const [from, to, message] of [
    ['"2Mbps"', '"3Mbps"', "with other links"],
    ['"80ms"', '"70ms"', "with another SLA"],
    ['"64B"', '"65B"', "differs"],
  ]) {
    const { code, out, err } = await imported((text) => text.replace(from, to));
    expect([code, out + err]).toEqual([1, expect.stringContaining(message)]);
  }

  const old = file("old.xml", "old");
  expect(await tailbound(api, "export -t equipped --format wopanet -o", old)).toMatchObject({
    code: 1,
    err: expect.stringContaining('The scheduler DRR: "ab"'),
  });
  expect(readFileSync(old, "utf8")).toBe("old");
});

it("flags go before the profile, and WOPANet carries the result", async () => {
  const plain = file("plain.json", {
    links: ONE_LINK,
    flows: [bucket("f", 8, { packetSize: "8kb", minPacketSize: "8kb" })],
  });
  await tailbound(api, "import --overhead 250B --class 0,name=all --profile", file("p.yaml", "overhead: 1B"), plain);
  const saved = file("plain.xml", "");
  const { err } = await tailbound(api, "export -t plain --format wopanet -o", saved);
  expect(err).toContain('Left out the names of the classes of "ab"');
  expect(err).not.toContain("policy");
  // One frame of 1,250B at 1 Mbit/s.
  expect((await tailbound(null, "analyze --json", saved)).json()[0].delaySeconds).toBeCloseTo(0.01, 9);
});
