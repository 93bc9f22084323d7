/**
 * Works on up to `ahead()` items at once, and hands over the results in the items' order. An item is
 * taken only when its work begins. `use` returns 'stop' to end early.
 */
export async function inOrder<Item, Result>(
  items: Iterable<Item>,
  ahead: () => number,
  work: (item: Item) => Promise<Result>,
  use: (result: Result) => 'stop' | undefined | Promise<'stop' | undefined>,
): Promise<void> {
  const waiting = items[Symbol.iterator]();
  const running: Promise<Result>[] = [];
  for (;;) {
    while (running.length < ahead()) {
      const next = waiting.next();
      if (next.done) break;
      const task = work(next.value);
      // Its failure is met in its turn, or never if we stop before.
      task.catch(() => undefined);
      running.push(task);
    }
    const first = running.shift();
    if (!first || (await use(await first)) === 'stop') return;
  }
}
