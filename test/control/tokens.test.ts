import { describe, expect, it } from "vitest";
import { freshDatabase, query } from "../support/database.js";
import { ALL, open } from "./support.js";

describe("tokens", () => {
  it("are stored hashed, and stop working on every server once revoked", async () => {
    const url = await freshDatabase();
    const [one, other] = [open(url), open(url)];
    const { secret } = await one.tokens.create("admin", { name: "noc", role: "OPERATOR", topologies: ["net"] });

    expect(await other.tokens.authenticate(secret)).toMatchObject({
      name: "noc",
      role: "OPERATOR",
      topologies: ["net"],
    });
    expect(JSON.stringify([await query(url, "SELECT * FROM tokens"), await one.tokens.page(ALL)])).not.toContain(
      secret.slice(3),
    );
    const revoked = await one.tokens.revoke("ada", "noc");
    expect(revoked.revokedBy).toBe("ada");
    expect(await other.tokens.authenticate(secret)).toBeNull();
    expect(await other.tokens.revoke("bob", "noc")).toEqual(revoked);
    await expect(one.tokens.create("admin", { name: "noc", role: "VIEWER" })).rejects.toMatchObject({
      code: "ALREADY_EXISTS",
    });
  });

  it("expire", async () => {
    const url = await freshDatabase();
    const { tokens } = open(url);
    const { secret } = await tokens.create("admin", {
      name: "brief",
      role: "VIEWER",
      expiresAt: new Date(Date.now() + 3_600_000),
    });

    expect(await tokens.authenticate(secret)).toMatchObject({ topologies: null });
    await query(url, "UPDATE tokens SET expires_at = now() - interval '1 second'");
    expect(await tokens.authenticate(secret)).toBeNull();
    await expect(tokens.create("admin", { name: "old", role: "VIEWER", expiresAt: new Date(0) })).rejects.toThrow(
      /future/,
    );
  });

  it("may not take a name that looks like another's, though a stored one goes on working", async () => {
    const url = await freshDatabase();
    const { tokens } = open(url);
    const create = (name: string) => tokens.create("admin", { name, role: "VIEWER" });
    const { secret } = await create("old");
    await query(url, "UPDATE tokens SET name = 'admin '");
    expect(await tokens.authenticate(secret)).toMatchObject({ name: "admin " });
    expect((await tokens.revoke("admin", "admin ")).revokedBy).toBe("admin");

    for (const name of ["night shift", "caf\u00e9", "cafe", "\u0434\u0435\u0436\u0443\u0440\u043d\u044b\u0439"])
      await create(name);
    const admins = [
      " admin",
      "admin\u00a0",
      "admin\u200b",
      "ad\u00admin",
      "\u0430dmin",
      "\uff41dmin",
      "\u202enimda",
      "admin\u3164",
    ];
    for (const name of [...admins, "night  shift", "night\u00a0shift", "cafe\u0301", "ops ", "\u200b"]) {
      await expect(create(name), escape(name)).rejects.toMatchObject({ field: ["name"] });
    }
    const race = await Promise.allSettled([create("noc"), create("n\u043ec")]);
    expect(race.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  });

  it("include the server's own, whose name no other may take", async () => {
    const { tokens } = open(await freshDatabase(), { adminToken: "sesame" });

    expect(await tokens.authenticate("sesame")).toMatchObject({ name: "admin", role: "ADMIN" });
    expect(await tokens.authenticate("")).toBeNull();
    await expect(tokens.create("admin", { name: "admin", role: "VIEWER" })).rejects.toMatchObject({ field: ["name"] });
  });
});
