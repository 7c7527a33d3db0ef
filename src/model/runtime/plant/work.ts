/** Hears whether a unit works, whenever that may have changed. */
export type WorkListener = (isWorking: boolean) => void;

/** Adds a listener to a unit of a location or of a resource, after those that it has. */
export function listenToWork(unit: { onWork: WorkListener | undefined }, listener: WorkListener): void {
  const earlier = unit.onWork;
  function both(isWorking: boolean): void {
    earlier?.(isWorking);
    listener(isWorking);
  }
  unit.onWork = earlier === undefined ? listener : both;
}
