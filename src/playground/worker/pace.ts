const updateMilliseconds = 100;

/**
 * Works through `length` items in chunks that grow while they are quick, so that slow work is drawn as it goes.
 * `report` is called about ten times a second, and at the end, with what has been done since the time before.
 */
export function inChunks(
  length: number,
  work: (start: number, end: number) => void,
  report: (start: number, end: number) => void,
): void {
  let reportedAt = performance.now();
  for (let reported = 0, done = 0, size = 1; done < length; ) {
    const startedAt = performance.now();
    const end = Math.min(length, done + size);
    work(done, end);
    done = end;
    const now = performance.now();
    size = now - startedAt < updateMilliseconds / 4 ? 2 * size : Math.ceil(size / 2);
    if (done < length && now - reportedAt < updateMilliseconds) continue;
    report(reported, done);
    [reported, reportedAt] = [done, now];
  }
}
