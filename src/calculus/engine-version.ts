/** Recorded with every decision. Raise it whenever a bound or a verdict may come out differently. */
export const ENGINE_VERSION = "1.1.0";
