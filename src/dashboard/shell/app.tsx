import type { VNode } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { graphql } from "../../client/graphql.js";
import { createRequest } from "../api/client.js";
import { type Session, SessionContext } from "../api/session.js";
import { Loading, Problem } from "../common/states.js";
import { adjustRoute, useRoute } from "../route.js";
import { Home } from "./home.js";
import { SignIn } from "./sign-in.js";

const ME = graphql("{ me { name role } }");

/** GraphiQL reads the same key. */
const TOKEN_KEY = "tailbound.token";
const TOKEN_PATTERN = /^[ -~]+$/;

export function App(): VNode {
  const route = useRoute();
  const [session, setSession] = useState<Session | "unknown" | null>("unknown");
  const [problem, setProblem] = useState("");
  const [fault] = useErrorBoundary() as [Error | undefined, unknown];

  function signOut(reason = ""): void {
    sessionStorage.removeItem(TOKEN_KEY);
    setProblem(reason);
    setSession(null);
  }

  async function signIn(token: string): Promise<void> {
    if (!TOKEN_PATTERN.test(token)) return signOut("A token has only plain letters, digits and punctuation.");
    const request = createRequest(token, signOut);
    try {
      const { me } = await request(ME, {});
      sessionStorage.setItem(TOKEN_KEY, token);
      setSession({ ...me, token, request, signOut: () => signOut() });
    } catch (error) {
      setProblem((error as Error).message);
      setSession(null);
    }
  }

  useEffect(() => {
    const stored = sessionStorage.getItem(TOKEN_KEY);
    if (route.token) return;
    if (stored) void signIn(stored);
    else setSession(null);
  }, []);

  // A token in the fragment leaves the address at once, so that no shared link carries it.
  useEffect(() => {
    if (!route.token) return;
    setSession("unknown");
    adjustRoute({ token: "" });
    void signIn(route.token);
  }, [route.token]);

  if (fault) return <Problem message={`The page failed: ${fault.message}`} onRetry={() => location.reload()} />;
  if (session === "unknown") return <Loading what="Signing in" />;
  if (session === null) return <SignIn problem={problem} onSubmit={signIn} />;
  return (
    <SessionContext.Provider value={session}>
      <Home route={route} />
    </SessionContext.Provider>
  );
}
