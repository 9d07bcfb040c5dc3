/** The most that one network may hold. Each is set well above real use, and keeps one request's work finite. */
export const NETWORK_LIMITS = {
  nameLength: 200,
  nodes: 20_000,
  links: 50_000,
  flows: 200_000,
  hops: 128,
  pathsOfFlow: 1024,
  avoidedLinks: 1000,
  pathsToTry: 16,
  trafficClasses: 64,
  markovStates: 32,
  sources: 1_000_000_000,
  packetsPerInterval: 1_000_000_000,
} as const;
