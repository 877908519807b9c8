// The memory of one search: a pool of records, a heap, and a hash table from parts of the mesh to what the search knows of them.
// All of it grows with the search and none with the mesh, so a change to the mesh needs no preparation. The kernel has no
// allocator: a search that runs out of room says so, and is run again in a larger block.
import { lesser } from '../data/agent.ts';

/** @unmanaged */
export class Pool {
  start: usize;
  end: usize;
  top: usize;
  isFull: bool;

  /** Whether so many more bytes fit. If not, the pool is marked as full. */
  fits(bytes: usize): bool {
    if (this.top + bytes > this.end) this.isFull = true;
    return !this.isFull;
  }

  /** A record whose contents are undefined. `fits` must have made sure of the room. @inline */
  take<T>(): T {
    return changetype<T>(this.takeBytes(offsetof<T>()));
  }

  takeBytes(bytes: usize): usize {
    const address = this.top;
    this.top = address + ((bytes + 7) & ~7);
    return address;
  }
}

/** @unmanaged */
class HeapEntry {
  key: f64;
  item: usize;
}

/** @unmanaged */
class TableEntry {
  key: usize;
  /** The entry counts only in the search of this number, so nothing is ever cleared. */
  search: u32;
  value: usize;
}

const ENTRY_BYTES: usize = 16;
/** 2³² over the golden ratio (Knuth's multiplicative hash). */
const GOLDEN: u32 = 0x9e3779b1;

/** @unmanaged */
export class Workspace extends Pool {
  heap: usize;
  heapSize: i32;
  table: usize;
  tableShift: u32;
  tableCount: usize;
  search: u32;
  /** Whether it holds a search, and how many steps that has taken. */
  isBegun: bool;
  steps: i32;

  /**
   * Lays the workspace out in a block whose size is a power of two. A record that is queued is never smaller than two entries.
   */
  adopt(address: usize, bytes: usize): void {
    this.table = address;
    this.tableShift = 32 - ctz(u32(bytes / 4 / ENTRY_BYTES));
    memory.fill(address, 0, bytes / 4);
    this.search = 0;
    this.heap = address + bytes / 4;
    this.start = address + bytes / 2;
    this.end = address + bytes;
    this.isFull = false;
    this.isBegun = false;
  }

  clear(): void {
    this.top = this.start;
    this.heapSize = 0;
    this.tableCount = 0;
    this.search++;
    this.steps = 0;
    this.isBegun = true;
  }

  /** Whether so many more bytes of records fit, and so many more entries in the table, which is kept half empty. */
  hasRoom(bytes: usize, entries: i32): bool {
    if (this.tableCount + usize(entries) > usize(1) << (31 - this.tableShift)) this.isFull = true;
    return this.fits(bytes);
  }

  /** Whether one more item can be queued, where items need no record. @inline */
  hasHeapRoom(): bool {
    if (this.heap + usize(this.heapSize + 1) * ENTRY_BYTES >= this.start) this.isFull = true;
    return !this.isFull;
  }

  private entryFor(key: usize): TableEntry {
    const mask = u32(-1) >> this.tableShift;
    let index = (u32(key >> 2) * GOLDEN) >> this.tableShift;
    let entry = changetype<TableEntry>(this.table + usize(index) * ENTRY_BYTES);
    while (entry.search === this.search && entry.key !== key) {
      index = (index + 1) & mask;
      entry = changetype<TableEntry>(this.table + usize(index) * ENTRY_BYTES);
    }
    return entry;
  }

  /** What has been noted for an address, or 0. */
  find(key: usize): usize {
    const entry = this.entryFor(key);
    return entry.search === this.search ? entry.value : 0;
  }

  /** Where the note for an address is kept. It is 0 at first. */
  note(key: usize): usize {
    const entry = this.entryFor(key);
    if (entry.search !== this.search) {
      entry.key = key;
      entry.search = this.search;
      entry.value = 0;
      this.tableCount++;
    }
    return changetype<usize>(entry) + offsetof<TableEntry>('value');
  }

  /** @inline */
  private at(index: i32): HeapEntry {
    return changetype<HeapEntry>(this.heap + usize(index) * ENTRY_BYTES);
  }

  /** @inline */
  get leastKey(): f64 {
    return this.heapSize > 0 ? this.at(0).key : Infinity;
  }

  /** @inline */
  get least(): usize {
    return this.at(0).item;
  }

  /** A binary min-heap. The order among equal keys depends only on the calls made. */
  push(item: usize, key: f64): void {
    let index = this.heapSize++;
    while (index > 0 && this.at((index - 1) >> 1).key >= key) {
      v128.store(changetype<usize>(this.at(index)), v128.load(changetype<usize>(this.at((index - 1) >> 1))));
      index = (index - 1) >> 1;
    }
    this.at(index).key = key;
    this.at(index).item = item;
  }

  pop(): usize {
    const least = this.at(0).item;
    const size = --this.heapSize;
    const key = this.at(size).key;
    let index = 0;
    for (let child = 1; child < size; child = 2 * index + 1) {
      // The entry at `size` still holds the key being placed, so it is safe to read; adding the comparison avoids a branch.
      const left = this.at(child).key;
      const right = this.at(child + 1).key;
      if (lesser(left, right) >= key) break;
      child += i32(right < left);
      v128.store(changetype<usize>(this.at(index)), v128.load(changetype<usize>(this.at(child))));
      index = child;
    }
    v128.store(changetype<usize>(this.at(index)), v128.load(changetype<usize>(this.at(size))));
    return least;
  }
}
