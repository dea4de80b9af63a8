// Keeps repeated reads from overtaking each other. The backend answers on several threads, so of two
// reads that overlap, the older answer could arrive last and stay on screen.

/** Runs never overlap. All the calls made during one run are served by a single run after it. */
export function oneAtATime(read: () => Promise<void>): () => Promise<void> {
  let running: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | null = null;
  return () => {
    next ??= running.then(() => {
      next = null;
      return read();
    });
    // A failure goes to the callers, through `next`, and must not stop later runs.
    running = next.catch(() => {});
    return next;
  };
}
