import { ApolloServer, type ApolloServerPlugin, type GraphQLRequestListener } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { fastifyApolloHandler } from "@as-integrations/fastify";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { OperationTypeNode } from "graphql";
import type { Context } from "../context.js";
import { ApiError } from "../errors/api-error.js";
import type { Gate } from "../gate.js";
import { dropRepeatedErrors } from "../limits/meter.js";
import { checkCost } from "../limits/operation-cost.js";
import { schema } from "../schema.js";
import { Visit } from "../visit.js";

export const GRAPHQL_PATH = "/graphql";

const operationCheck: GraphQLRequestListener<Context> = {
  async didResolveOperation({ document, operation, request, response, contextValue }) {
    try {
      if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
        throw new ApiError("BAD_REQUEST", "A subscription needs a WebSocket to this address, speaking graphql-ws.");
      }
      if (operation) checkCost(schema, { document, operation, variables: request.variables }, contextValue.limits);
    } catch (error) {
      if (error instanceof ApiError) response.http.status = 400;
      throw error;
    }
  },
  didEncounterErrors: async ({ errors }) => dropRepeatedErrors(errors),
};

const checkOperations: ApolloServerPlugin<Context> = { requestDidStart: async () => operationCheck };

export async function serveGraphql(app: FastifyInstance, gate: Gate): Promise<void> {
  const apollo = new ApolloServer<Context>({
    schema,
    logger: app.log,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    persistedQueries: false,
    // A browser never sends a bearer token of its own accord, so there is no request to forge.
    csrfPrevention: false,
    stopOnTerminationSignals: false,
    formatError: (_, error) => app.errors.report(error),
    plugins: [
      checkOperations,
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  app.addHook("onClose", () => apollo.stop());

  app.route({
    method: ["GET", "POST"],
    url: GRAPHQL_PATH,
    config: { access: "VIEWER" },
    exposeHeadRoute: false,
    onRequest(request, reply, done) {
      if (isVisitByBrowser(request)) void reply.redirect("graphiql/");
      else done();
    },
    preHandler(request, reply, done) {
      const parameters = request.method === "GET" ? searchParameters(request) : request.body;
      const query = (parameters as { query?: unknown } | null)?.query;
      if (typeof query === "string") gate.parse(query);
      reply.header("cache-control", "no-store");
      done();
    },
    handler: fastifyApolloHandler(apollo, {
      context: async (request, reply) => gate.contextFor(request.principal, Visit.until(reply.raw)),
    }),
  });
}

function isVisitByBrowser({ method, url, headers }: FastifyRequest): boolean {
  return method === "GET" && url === GRAPHQL_PATH && headers.accept?.includes("text/html") === true;
}

/** Read as Apollo reads them, so that the query that is checked is the one that runs. */
function searchParameters(request: FastifyRequest): Record<string, string> {
  return Object.fromEntries(new URL(request.url, "http://localhost").searchParams);
}
