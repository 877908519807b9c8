// Numbers the sets of polygons that edges join, so that no search is needed to learn that there is no route.
//
// After a change, floods spread in turn from all the polygons that it touched, and merge where they meet. Once only one is still
// growing, the others are whole islands, and the rest of its own has the right number already. So the work follows the size of
// the change, or of the smaller part that it cuts off. Only joining two islands floods both.
import { RECORD_BYTES } from '../assembly/protocol.ts';
import { NONE } from './records.ts';
import type { Entry, TiledMesh } from './tiled-mesh.ts';

/** The number of a polygon that may not be used, or that has none yet. */
const NO_ISLAND = 0;
/** Stands for the number of a flood that has met several. */
const MIXED = -1;

interface Flood {
  /** The flood that it has merged into, if any. */
  into: Flood | undefined;
  /** How many of its polygons have yet to be looked at. */
  open: number;
  number: number;
}

function rootOf(flood: Flood): Flood {
  let root = flood;
  while (root.into) root = root.into;
  if (root !== flood) flood.into = root;
  return root;
}

const mix = (a: number, b: number): number => (a === NO_ISLAND || a === b ? b : b === NO_ISLAND ? a : MIXED);

export class Islands {
  /** The address of a number for each polygon's index. The numbers depend on history, so they are only compared. */
  table = 0;
  private capacity = 0;
  private lastNumber = 0;
  private readonly mesh: TiledMesh;
  /** The keys of the areas that may not be used. */
  private readonly closed: ReadonlySet<number>;

  constructor(mesh: TiledMesh, closed: ReadonlySet<number>) {
    this.mesh = mesh;
    this.closed = closed;
    this.makeRoom();
    const polygons = mesh.polygonsIn(mesh.bounds);
    for (const polygon of polygons) if (this.isOpen(polygon) && this.numberOf(polygon) === NO_ISLAND) this.fill(polygon);
  }

  numberOf(polygon: number): number {
    return this.mesh.kernel.arena.int32[(this.table >> 2) + this.mesh.indexOf(polygon)];
  }

  /** `touched` are all the polygons that touch one which has come or gone. */
  update(touched: readonly number[], come: readonly Entry[]): void {
    const { mesh } = this;
    this.makeRoom();
    for (const { address } of come) this.setNumber(address, NO_ISLAND);
    const floods = new Map<number, Flood>();
    for (const polygon of touched)
      if (this.isOpen(polygon)) floods.set(polygon, { into: undefined, open: 1, number: this.numberOf(polygon) });
    let growing = floods.size;
    for (const [polygon, first] of floods) {
      const flood = rootOf(first);
      if (growing === 1 && flood.number > NO_ISLAND) break;
      for (let edge = polygon + RECORD_BYTES; edge < mesh.endEdgeOf(polygon); edge += RECORD_BYTES) {
        const beyond = mesh.neighborOf(edge);
        if (beyond === NONE || !this.isOpen(beyond)) continue;
        const met = floods.get(beyond);
        const other = met && rootOf(met);
        if (other === flood) continue;
        flood.open += other?.open ?? 1;
        flood.number = mix(flood.number, other?.number ?? this.numberOf(beyond));
        if (other) {
          other.into = flood;
          growing--;
        } else floods.set(beyond, flood);
      }
      if (--flood.open > 0) continue;
      flood.number = ++this.lastNumber;
      growing--;
    }
    for (const [polygon, flood] of floods) this.setNumber(polygon, rootOf(flood).number);
  }

  dispose(): void {
    this.mesh.kernel.arena.release(this.table, 4 * this.capacity);
  }

  private isOpen(polygon: number): boolean {
    return this.closed.size === 0 || !this.closed.has(this.mesh.entryOf(polygon).area.key);
  }

  private setNumber(polygon: number, number: number): void {
    this.mesh.kernel.arena.int32[(this.table >> 2) + this.mesh.indexOf(polygon)] = number;
  }

  private fill(first: number): void {
    const { mesh } = this;
    const number = ++this.lastNumber;
    this.setNumber(first, number);
    for (const open = [first]; open.length > 0; ) {
      const polygon = open.pop() as number;
      for (let edge = polygon + RECORD_BYTES; edge < mesh.endEdgeOf(polygon); edge += RECORD_BYTES) {
        const beyond = mesh.neighborOf(edge);
        if (beyond === NONE || this.numberOf(beyond) === number || !this.isOpen(beyond)) continue;
        this.setNumber(beyond, number);
        open.push(beyond);
      }
    }
  }

  private makeRoom(): void {
    if (this.mesh.indexLimit < this.capacity) return;
    const { arena } = this.mesh.kernel;
    const capacity = 2 * this.mesh.indexLimit + 1;
    const table = arena.allocate(4 * capacity);
    arena.int32.fill(NO_ISLAND, table >> 2, (table >> 2) + capacity);
    arena.int32.copyWithin(table >> 2, this.table >> 2, (this.table >> 2) + this.capacity);
    this.dispose();
    [this.table, this.capacity] = [table, capacity];
  }
}

/**
 * For each of some polygons, a number from 0 up that it shares with those to or from which edges or links lead, on any layers.
 */
export function linkedIslands(mesh: TiledMesh, polygons: readonly number[]): number[] {
  const islands = mesh.filters.islandsWithout([]);
  const joinedTo = new Map<number, number>();
  const groupOf = (polygon: number): number => {
    let number = islands.numberOf(polygon);
    while (joinedTo.has(number)) number = joinedTo.get(number) as number;
    return number;
  };
  for (const { starts, ends } of mesh.links.landed) {
    const [from, to] = [groupOf(starts[0].polygon), groupOf(ends[0].polygon)];
    if (from !== to) joinedTo.set(from, to);
  }
  const numbers = new Map<number, number>();
  return polygons.map(groupOf).map((group) => numbers.get(group) ?? numbers.set(group, numbers.size).size - 1);
}
