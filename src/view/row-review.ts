import type { World } from '../components/world.ts';

const ROWS_PER_TURN = 8192;

/** The rows in use run up to `end`. This frame looks at those from `from` up to `to`. */
export interface Rows {
  readonly from: number;
  readonly to: number;
  readonly end: number;
  /** Among all agents, as last seen. */
  readonly smallestRadius: number;
  readonly largestRadius: number;
}

type Range = readonly [smallest: number, largest: number];

function radiiIn(world: World, from: number, to: number): Range {
  const { present, columns } = world.stores.NavAgent;
  const { radius } = columns;
  let smallest = Infinity;
  let largest = 0;
  for (let agent = from; agent < to; agent++) {
    const size = radius[agent];
    if (size < smallest && present[agent]) smallest = size;
    if (size > largest && present[agent]) largest = size;
  }
  return [smallest, largest];
}

/** Goes over the columns that seldom change, a stretch in each frame, or all at once when agents have come or gone. */
export class RowReview {
  private readonly world: World;
  /** By stretch. */
  private radii: Range[] = [];
  private last: { end: number; count: number; turn: number } | undefined;

  constructor(world: World) {
    this.world = world;
  }

  next(): Rows {
    const { world, last } = this;
    const { count } = world.stores.NavAgent;
    const end = Math.min(world.ecs.entityIndex.maxId + 1, world.ecs.rows);
    const turn = last?.end === end && last.count === count ? last.turn + 1 : 0;
    const from = (turn % Math.ceil(end / ROWS_PER_TURN)) * ROWS_PER_TURN;
    const to = turn === 0 ? end : Math.min(end, from + ROWS_PER_TURN);
    this.last = { end, count, turn };
    if (turn === 0) this.radii = [];
    for (let first = from; first < to; first += ROWS_PER_TURN) {
      this.radii[first / ROWS_PER_TURN] = radiiIn(world, first, Math.min(to, first + ROWS_PER_TURN));
    }
    const smallestRadius = Math.min(...this.radii.map(([smallest]) => smallest));
    const largestRadius = Math.max(...this.radii.map(([, largest]) => largest));
    return { from, to, end, smallestRadius, largestRadius };
  }

  restart(): void {
    this.last = undefined;
  }
}
