import { createContext } from "preact";
import { useContext, useEffect } from "preact/hooks";

export const LightPathContext = createContext<(path: readonly string[]) => void>(() => undefined);

/** Lights these links on the map for as long as the caller is shown. */
export function useLitPath(path: readonly string[]): void {
  const lightPath = useContext(LightPathContext);
  useEffect(() => {
    lightPath([...new Set(path)]);
    return () => lightPath([]);
  }, [JSON.stringify(path)]);
}
