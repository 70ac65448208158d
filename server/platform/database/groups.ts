const mostInGroup = 200;

/**
 * Group commit. What arrives under a key while that key's last group is being written goes together in the next,
 * so that many callers wait for the disk once. Each is answered only when `write` has ended, with its result or error.
 */
export function inGroups<Item, Result>(
  write: (items: Item[], key: string) => Promise<Result>,
): (item: Item, key?: string) => Promise<Result> {
  const newest = new Map<string, { items: Item[]; isOpen: boolean; written: Promise<Result> }>();
  return (item, key = "") => {
    const last = newest.get(key);
    if (last?.isOpen && last.items.length < mostInGroup) {
      last.items.push(item);
      return last.written;
    }
    const inTurn = async (): Promise<Result> => {
      await last?.written.catch(() => undefined);
      // The other requests that have come in by now get to join.
      await new Promise(setImmediate);
      group.isOpen = false;
      return write(group.items, key).finally(() => newest.get(key) === group && newest.delete(key));
    };
    const group = { items: [item], isOpen: true, written: inTurn() };
    newest.set(key, group);
    return group.written;
  };
}
