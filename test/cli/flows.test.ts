import { text } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startApi, type TestApi } from "../support/test-api.js";
import { bucket, file, ONE_LINK, standIn, start, tailbound } from "./tailbound.js";

let api: TestApi;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api.stop());

const create = (name: string) => api.mutate("topologyCreate", { name, links: ONE_LINK }, "topology { name }");
const stored = async (name: string) =>
  (await api.data(`{ topology(name: "${name}") { flows { totalCount } decisions { totalCount } } }`)).topology;

/** Passes requests on to the server. `intercept` runs once the nth admission is made, and its answer is lost. */
function losingAnswer(nth: number, intercept = () => {}) {
  let admissions = 0;
  return standIn(async (request, response) => {
    const body = await text(request);
    const headers = { "content-type": "application/json", authorization: request.headers.authorization! };
    const answer = await (await fetch(api.url, { method: "POST", headers, body })).text();
    if (!body.includes("flowAdmit") || ++admissions !== nth) return response.end(answer);
    intercept();
    response.destroy();
  });
}

describe("admit", () => {
  it("tells of each flow, and by its exit code a rejection from an error", async () => {
    await create("csv");
    const header = "Name;Path;Rate (kbit/s);Burst (kb);Packet size;Max delay (ms);Probability\r\n";
    const csv = file("flows.csv", `\uFEFF${header}one;ab;10;12,5;0b;20;0\r\ntwo;ab;10;10;0b;50;0\r\n`);
    const result = await tailbound(api, "admit -t csv", csv);
    expect(result.code).toBe(2);
    expect(result.out).toMatch(
      /^one: Admitted: .*\ntwo: Rejected: .*`one` from 12.5 ms to 22.5 ms.*\n2 flows: 1 admitted, 1 rejected.\n$/,
    );
    const faulty = await tailbound(
      api,
      "admit -t csv --json",
      file("f.json", [bucket("x", 1, { path: ["xy"] }), bucket("y", 1)]),
    );
    expect(faulty.code).toBe(1);
    expect(faulty.json()).toMatchObject([
      { outcome: "ERROR", message: expect.stringContaining("xy") },
      { outcome: "ADMITTED" },
    ]);
    expect(await tailbound(api, "admit -t cvs", csv)).toMatchObject({
      code: 1,
      err: expect.stringMatching(/no topology named "cvs".*`csv`/),
    });
  });

  it("goes on where it was killed, and admits nothing twice", async () => {
    await create("killed");
    const path = file(
      "f.json",
      [..."abcde"].map((name) => bucket(name, 1)),
    );
    const url = await losingAnswer(3, () => run.child.kill("SIGKILL"));
    const run = start({ url, token: api.token }, "admit -t killed", path);
    await run.result;
    const again = await tailbound(api, "admit -t killed", path);
    expect(again).toMatchObject({ code: 0, out: expect.stringContaining("5 flows: 2 admitted, 3 already admitted.") });
    expect(await stored("killed")).toEqual({ flows: { totalCount: 5 }, decisions: { totalCount: 5 } });
  });

  it("asks again for an answer that was lost, and gets the first decision", async () => {
    await create("lost");
    const url = await losingAnswer(1);
    expect((await tailbound({ url, token: api.token }, "admit -t lost", file("f.json", [bucket("f", 30)]))).code).toBe(
      2,
    );
    expect(await stored("lost")).toMatchObject({ decisions: { totalCount: 1 } });
  });

  it("takes a path of nodes, stores its links, and knows it again", async () => {
    await create("nodes");
    const [{ name, from, to }] = ONE_LINK;
    const path = file("f.csv", `name,path,rate,burst\nf,${from}>${to},1kbit,3kB`);
    expect((await tailbound(api, "admit -t nodes --all-or-none --dry-run", path)).code).toBe(0);
    expect((await tailbound(api, "admit -t nodes", path)).code).toBe(0);
    expect((await tailbound(api, "admit -t nodes", path)).out).toContain("1 already admitted");
    expect((await tailbound(api, "export -t nodes")).out).toMatch(new RegExp(`path:\\s+- ${name}\\n`));
  });

  it("changes a flow that differs only when asked to", async () => {
    await create("update");
    await api.mutate("flowAdmit", { topology: "update", flow: bucket("f", 15) }, "decision { id }");
    const path = file("f.json", [bucket("f", 18)]);
    expect(await tailbound(api, "admit -t update", path)).toMatchObject({
      code: 1,
      out: expect.stringContaining("--update"),
    });
    expect(await tailbound(api, "admit -t update --update", path)).toMatchObject({
      code: 0,
      out: expect.stringContaining("18 ms"),
    });
  });

  it("makes counter-offers, dry runs and groups", async () => {
    await create("options");
    const offer = await tailbound(
      api,
      "admit -t options --dry-run --counter-offer --json",
      file("f.json", [bucket("f", 3, { sources: 9 })]),
    );
    expect(offer.json()[0].decision).toMatchObject({ id: null, counterOffer: { sources: 6 } });
    const group = await tailbound(
      api,
      "admit -t options --all-or-none",
      file("f.json", [bucket("f", 15), bucket("g", 15)]),
    );
    expect(group).toMatchObject({ code: 2, out: expect.stringMatching(/^g: Rejected.*\n2 flows: 2 rejected/) });
    expect(await stored("options")).toEqual({ flows: { totalCount: 0 }, decisions: { totalCount: 2 } });
    const call = file("f.json", [bucket("f", 5), bucket("g", 5)]);
    expect((await tailbound(api, "admit -t options --all-or-none", call)).out).toContain("2 flows: 2 admitted");
    expect((await tailbound(api, "admit -t options --all-or-none", call)).out).toContain("2 flows: 2 already admitted");
  });
});

describe("margins and release", () => {
  it("lists the tightest first, and widens them by a release", async () => {
    await create("margins");
    const loose = bucket("loose", 5, { sla: { maxDelay: "50ms", violationProbability: 0 } });
    await api.mutate("flowGroupAdmit", { topology: "margins", flows: [loose, bucket("tight", 10)] }, "admitted");
    const first = await tailbound(api, "margins -t margins --limit 1");
    expect(first.out).toMatch(/^FLOW .*\ntight +5 ms +25% +15 ms +20 ms +0 +met +ab\n$/);
    expect(first.err).toContain("--limit all");
    expect(await tailbound(api, "margins -t margins --link ba")).toMatchObject({ code: 1, out: "" });
    const released = await tailbound(api, "release loose absent -t margins");
    expect(released).toMatchObject({ code: 1, out: "Released loose.\n", err: expect.stringContaining("absent") });
    expect((await tailbound(api, "margins -t margins --below-share 60% --json")).json()).toMatchObject([
      { flowName: "tight", marginSeconds: expect.closeTo(0.01, 6) },
    ]);
  });
});
