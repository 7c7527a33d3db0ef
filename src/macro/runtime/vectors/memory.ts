// The one memory that all kernels of a thread use in turn. Each memory takes gigabytes of address space, so one for
// each kernel would soon run out. Its pages cost nothing until they are touched.
//
// Places are counted in doubles. A parameter's position counts from 1, since 0 is that of the results.

export const memoryPages = 512;

/** The most elements in one call of a kernel, with room to fill up the last group. */
export const columnLength = 3456;

/**
 * Two sums, of two doubles each: the iterations that elements needed, and those that were run for them.
 * A kernel that runs in rounds has only the first, and counts there the elements that go on.
 */
export const talliesAt = 0;
const sharedValuesAt = 8;
/** The table that `^` starts from. */
export const tableAt = 512;
const columnsAt = 2048;
export const listsAt = 1048576;
/** For all the lists of a call, in equal shares. */
const listRoom = 1048576;
/** A kernel's variables and buffers. */
export const workAt = 2097152;

/** Where a parameter is that has a value for each element. */
export function columnAt(position: number): number {
  return columnsAt + position * columnLength;
}

/** Where one is that all elements share. For a list, that is its length. */
export function sharedValueAt(position: number): number {
  return sharedValuesAt + position;
}

/** The longest of so many lists that fits. */
export function listCapacity(lists: number): number {
  return listRoom >> Math.ceil(Math.log2(lists));
}
