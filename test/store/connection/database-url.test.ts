import { expect, test } from "vitest";
import { readSettings } from "../../../src/cli/serve/settings.js";
import { readDatabaseUrl } from "../../../src/store/connection/database-url.js";

test.each([
  [
    "postgres://u%40x:p%2F:@w@h:7/d%20b",
    { user: "u@x", password: "p/:@w", database: "d b", hosts: [{ host: "h", port: 7 }] },
  ],
  [
    "postgresql://[::1]:7,b:8/d",
    {
      hosts: [
        { host: "::1", port: 7 },
        { host: "b", port: 8 },
      ],
    },
  ],
  ["postgresql://u@/d?host=/run/pg&port=7", { hosts: [{ host: "/run/pg", port: 7 }] }],
  ["postgresql://%2Frun%2Fpg:7/d", { hosts: [{ host: "/run/pg", port: 7 }] }],
  ["postgresql://?host=a,b&port=7&dbname=d&user=u", { hosts: [{ port: 7 }, { port: 7 }], database: "d", user: "u" }],
  ["postgresql://h:7/d?schema=public&pgbouncer=true&keepalives=1&statement_cache_size=0", { options: undefined }],
  ["postgresql://h:7/d?options=-c%20a%3D1&search_path=b,%20c", { options: "-c a=1 -c search_path=b,\\ c" }],
  [
    "postgresql://h:7/d?connection_limit=5&connect_timeout=2&pool_timeout=0&socket_timeout=3",
    { limits: { poolSize: 5, connectMs: 2000, poolWaitMs: 5000, statementMs: 3000 } },
  ],
])("reads %s", (url, address) => {
  expect(readDatabaseUrl(url)).toMatchObject(address);
});

test.each([
  ["u:hunter2#x@h:7/d", /percent-encoded/],
  ["u:hunter2/x@h:7/d", /percent-encoded/],
  ["u:hunter2%@h:7/d", /percent-encoded/],
  ["u:hunter2@h:70000/d", /port from 1/],
  ["u:hunter2@h:7/d?sslmode=required", /sslmode.*one of disable/],
  ["u:hunter2@h:7/d?connection_limit=-1", /connection_limit.*whole number/],
  ["u:hunter2@h:7/d?sslrootcert=/no/such/file", /cannot be read.*no\/such\/file/],
  ["u:hunter2@h:7/d?sslrootcert=system&sslmode=require", /needs sslmode=verify-full/],
  ["u:hunter2@h:7/d?require_auth=scram-sha-256", /require_auth.*not supported/],
])("refuses %s by its cause, without the password", (rest, message) => {
  const read = () => readDatabaseUrl(`postgresql://${rest}`);
  expect(read).toThrow(message);
  expect(read).not.toThrow(/hunter2/);
});

test("settings go before the URL", () => {
  const url = "postgresql://h:7/d?connection_limit=5&socket_timeout=3";
  const { databaseLimits } = readSettings({
    TAILBOUND_DATABASE_POOL_SIZE: "2",
    TAILBOUND_DATABASE_CONNECT_SECONDS: "9",
  });
  expect(readDatabaseUrl(url, databaseLimits).limits).toMatchObject({
    poolSize: 2,
    connectMs: 9000,
    statementMs: 3000,
  });
});
