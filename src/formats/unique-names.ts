/** Hands out each wanted name once, and after that with a suffix: `Paris`, `Paris#2`, `Paris#3`. */
export function uniqueNames(): (wanted: string) => string {
  const taken = new Set<string>();
  const uses = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    let count = uses.get(wanted) ?? 1;
    while (taken.has(name)) name = `${wanted}#${++count}`;
    uses.set(wanted, count);
    taken.add(name);
    return name;
  };
}
