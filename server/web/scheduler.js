const patienceMs = 150;

/**
 * Runs one job at a time, and once more if it was asked for meanwhile. A superseded job gets a
 * moment to finish, since plots would stand still during a drag if each move aborted the last.
 * @param {(signal: AbortSignal, isLatest: () => boolean) => Promise<void>} job
 * @returns {() => Promise<void>} Asks for a run.
 */
export function coalesce(job) {
  /** @type {AbortController | undefined} */
  let running;
  let wanted = false;
  return async () => {
    if (running) {
      const superseded = running;
      if (!wanted) setTimeout(() => superseded.abort(), patienceMs);
      wanted = true;
      return;
    }
    do {
      wanted = false;
      running = new AbortController();
      await job(running.signal, () => !wanted).catch(reportError);
    } while (wanted);
    running = undefined;
  };
}
