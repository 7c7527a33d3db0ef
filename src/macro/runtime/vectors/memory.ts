// The one memory that all kernels of a thread use in turn. Each memory takes gigabytes of address space, so one for
// each kernel would soon run out. Its pages cost nothing until they are touched.
//
// Places are counted in doubles.

export const memoryPages = 512;

/** The most elements in one call of a kernel, with room to fill up the last group. */
const columnLength = 3392;

/** Two sums, of two doubles each: the iterations that elements needed, and those that were run for them. */
export const talliesAt = 0;
/** The results, and then a column for each argument. That of a list holds only its length. */
const columnsAt = 8;
export const listsAt = 1048576;
/** For all the lists of a call, in equal shares. */
const listRoom = 1048576;
/** A kernel's variables and buffers. */
export const workAt = 2097152;

export function columnAt(position: number): number {
  return columnsAt + position * columnLength;
}

/** The longest of so many lists that fits. */
export function listCapacity(lists: number): number {
  return listRoom >> Math.ceil(Math.log2(lists));
}
