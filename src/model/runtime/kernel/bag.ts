/** An unordered collection with constant-time removal. An item remembers its slot, so it can be in one bag only. */
export class Bag<Item extends { slot: number }> {
  readonly items: Item[] = [];

  add(item: Item): void {
    item.slot = this.items.length;
    this.items[item.slot] = item;
  }

  remove(item: Item): void {
    const last = this.items.pop() as Item;
    if (last === item) return;
    last.slot = item.slot;
    this.items[item.slot] = last;
  }
}
