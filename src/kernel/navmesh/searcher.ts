// Hands requests to one of the kernel's searchers and reads its routes. ../assembly/search/plan.ts says how it searches.
import { GrowingBlock } from '../arena.ts';
import { SEARCH_SHORTEST } from '../assembly/protocol.ts';
import type { Kernel } from '../kernel.ts';
import type { QueryFilter } from './filters.ts';
import type { HubLabels } from './hub-labels.ts';
import { type Location, NONE } from './records.ts';
import { LEG_BYTES, type Leg, type Route, readLeg, writeLeg } from './route.ts';
import type { TiledMesh } from './tiled-mesh.ts';

/** `shortest` is exact wherever there are no costs or links to weigh. `corridor` is quicker, and nearly as short. */
export const ALGORITHMS = ['shortest', 'corridor'] as const;
export type PathAlgorithm = (typeof ALGORITHMS)[number];

/** A point on the ground and its polygon. */
export type Place = Omit<Location, 'height'>;

/** One of the places that a job's field spreads from, and the time spent queueing there, as a cost. */
export interface FieldGoal extends Place {
  readonly wait?: number;
}

/** The time spent queueing before a portal, as a cost. */
export interface PortalWait {
  readonly portal: number;
  readonly wait: number;
}

/** How far a searcher's three searches have got: all that it needs to go on. */
export interface Progress {
  jobSteps: number;
  groupSteps: number;
  ownSteps: number;
  group: number;
}

export const NO_PROGRESS: Readonly<Progress> = { jobSteps: 0, groupSteps: 0, ownSteps: 0, group: 0 };
/** An allowance that never runs out, and that steps can still be added to in 32 bits. */
export const ENDLESS = 2 ** 30;

const SEARCHER_BYTES = 1024;
const FACTORS_BYTES = 32 * 8;
const REQUEST_BYTES = 64;
const [GOAL_BYTES, WAIT_BYTES] = [32, 16];
/** The first sizes of its three workspaces, its route's pool and its output. Each doubles whenever it is too small. */
const FIRST_BYTES = [4096, 4096, 16_384, 4096, 4096];
/** A search that takes this many steps for each polygon gives up. */
const MAX_STEPS_PER_POLYGON = 256;
// The places of a searcher's fields, in words.
const [ALLOWANCE, SPENT, ANSWERED, PROGRESS, SEARCHES] = [0, 1, 2, 3, 7];

export class Searcher {
  readonly address: number;
  private readonly kernel: Kernel;
  private readonly blocks: { address: number; bytes: number }[] = [];
  private readonly requests: GrowingBlock;
  private readonly goals: GrowingBlock;
  private filter: QueryFilter | undefined;
  private readonly aside: GrowingBlock;
  /** The address of the next route to be read. */
  private cursor = 0;
  /** Which of the job's goals the route that was read last leads to. */
  goal = 0;
  /** The search steps that mending may still take. Once they are used up, a leg that rays cannot mend counts as blocked. */
  mendingSteps = 0;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
    this.address = kernel.arena.allocate(SEARCHER_BYTES + FACTORS_BYTES);
    kernel.arena.int32.fill(0, this.address >> 2, (this.address + SEARCHER_BYTES) >> 2);
    kernel.exports.createSearcher(this.address);
    this.requests = new GrowingBlock(kernel.arena);
    this.goals = new GrowingBlock(kernel.arena);
    this.aside = new GrowingBlock(kernel.arena);
    for (const [pool, bytes] of FIRST_BYTES.entries()) this.resize(pool, bytes);
  }

  /** Search steps spent, and requests answered, since `begin`. */
  get spent(): number {
    return this.word(SPENT);
  }

  get answered(): number {
    return this.word(ANSWERED);
  }

  /** Searches begun since `begin`. */
  get searches(): number {
    return this.word(SEARCHES);
  }

  /** Gives it a new job, whose searches start afresh. */
  setJob(filter: QueryFilter, goals: readonly FieldGoal[] = [], waits: readonly PortalWait[] = [], spacing = Infinity): void {
    const { arena, exports } = this.kernel;
    const first = this.goals.fit(GOAL_BYTES * goals.length + WAIT_BYTES * waits.length);
    const firstWait = first + GOAL_BYTES * goals.length;
    goals.forEach(({ x, y, wait = 0, polygon }, index) => {
      arena.float64.set([x, y, wait], (first + GOAL_BYTES * index) >> 3);
      arena.int32[((first + GOAL_BYTES * index) >> 2) + 6] = polygon;
    });
    waits.forEach(({ wait, portal }, index) => {
      arena.float64[(firstWait + WAIT_BYTES * index) >> 3] = wait;
      arena.int32[((firstWait + WAIT_BYTES * index) >> 2) + 2] = portal;
    });
    exports.setJob(this.address, first, goals.length, firstWait, waits.length, spacing);
    if (filter === this.filter) return;
    this.filter = filter;
    const factors = this.address + SEARCHER_BYTES;
    let costLayers = 0;
    for (const [layer, factor] of filter.layerCosts) {
      costLayers |= 1 << (layer - 1);
      arena.float64[(factors >> 3) + layer - 1] = factor;
    }
    const maxSteps = Math.min(ENDLESS, MAX_STEPS_PER_POLYGON * filter.mesh.polygonCount);
    exports.setFilter(this.address, filter.layers, costLayers, factors, filter.leastRate, filter.isUniform, maxSteps);
  }

  /** Has the job's routes found by some labels, which must be filled in, wherever they are long enough for that. */
  useLabels(labels: HubLabels): void {
    this.kernel.exports.setHubLabels(this.address, labels.address);
  }

  /** Gives it some hubs in place of requests, for the kernel's `labelHubs`. */
  setHubs(labels: HubLabels, first: number, end: number): void {
    this.kernel.exports.setRequests(this.address, labels.hubAt(first), end - first);
  }

  /** Makes room for some requests. Write them, and then call `begin`. */
  reserve(count: number): void {
    this.requests.fit(REQUEST_BYTES * count);
  }

  setStart(request: number, x: number, y: number, polygon: number): void {
    this.setPlace(request, 0, x, y, polygon);
  }

  /** A polygon of NONE stands for the best of the job's goals. */
  setGoal(request: number, x: number, y: number, polygon: number): void {
    this.setPlace(request, 1, x, y, polygon);
  }

  /** `group` is 0 for one who plans alone. `algorithm` is its place in ALGORITHMS. */
  setMethod(request: number, algorithm: number, group = 0, rootX = 0, rootY = 0): void {
    this.setPlace(request, 2, rootX, rootY, group);
    this.setAlgorithm(request, algorithm);
  }

  setAlgorithm(request: number, algorithm: number): void {
    this.kernel.arena.int32[((this.requests.address + REQUEST_BYTES * request) >> 2) + 15] = algorithm;
  }

  begin(count: number, allowance: number, { jobSteps, groupSteps, ownSteps, group }: Readonly<Progress>): void {
    this.kernel.exports.setRequests(this.address, this.requests.address, count);
    this.kernel.arena.int32.set([allowance, 0, 0, jobSteps, groupSteps, ownSteps, group, 0], (this.address >> 2) + ALLOWANCE);
  }

  readProgress(into: Progress): void {
    into.jobSteps = this.word(PROGRESS);
    into.groupSteps = this.word(PROGRESS + 1);
    into.ownSteps = this.word(PROGRESS + 2);
    into.group = this.word(PROGRESS + 3);
  }

  /** Enlarges the pool that has run out of room, if any has. It must then be run again. */
  grow(): boolean {
    const pool = this.kernel.exports.fullPool(this.address);
    if (pool >= 0) this.resize(pool, 2 * this.blocks[pool].bytes);
    return pool >= 0;
  }

  /** Copies out the routes that it has found, so that `nextRoute` can read them while it works on other requests. */
  setOutputAside(): void {
    const { arena, exports } = this.kernel;
    const [start, end] = [exports.outputOf(this.address), exports.outputEndOf(this.address)];
    this.cursor = this.aside.fit(end - start);
    arena.int32.copyWithin(this.cursor >> 2, start >> 2, end >> 2);
  }

  /** The route for the next request that has been answered; undefined if it has none. Its portals are views of the memory. */
  nextRoute(mesh: TiledMesh): Route | undefined {
    const { int32 } = this.kernel.arena;
    let at = this.cursor + 8;
    const route: Route = [];
    this.goal = int32[(at >> 2) - 1];
    for (let count = int32[(at >> 2) - 2]; count > 0; count--) {
      const leg = readLeg(mesh, at);
      route.push(leg);
      at += LEG_BYTES + 8 * Math.ceil(leg.portals.length / 2);
    }
    this.cursor = at;
    return route.length > 0 ? route : undefined;
  }

  /** Plans one route to the end: to a place, or to the best of several. */
  findRoute(filter: QueryFilter, start: Place, goal: Place | readonly FieldGoal[], algorithm: PathAlgorithm): Route | undefined {
    const isList = !('polygon' in goal);
    this.setJob(filter, isList ? goal : [], [], isList ? filter.mesh.extent / EXIT_POINTS : Infinity);
    this.askOne(start, isList ? { x: 0, y: 0, polygon: NONE } : goal, ALGORITHMS.indexOf(algorithm));
    do this.kernel.exports.search(this.address);
    while (this.grow());
    return this.firstRoute(filter)?.map((leg) => ({ ...leg, portals: leg.portals.slice() }));
  }

  /**
   * The nearest place to a goal that a search gets to through so many polygons, none farther than `maxDistance` from the start.
   */
  searchWithin(filter: QueryFilter, start: Place, goal: Place, maxPolygons: number, maxDistance: number): Location {
    this.setJob(filter);
    do {
      this.askOne(start, goal, SEARCH_SHORTEST);
      this.kernel.exports.searchWithin(this.address, Math.min(ENDLESS, maxPolygons), maxDistance, this.kernel.scratch);
    } while (this.grow());
    return filter.mesh.readPlace();
  }

  /**
   * Mends a leg whose ends are on the mesh as it is now, but some of whose portals have been retired. Gives its new portals, and
   * how much longer it has become; or undefined if that is more than `slack`.
   */
  mendLeg(filter: QueryFilter, leg: Leg, slack: number): { portals: Int32Array; change: number } | undefined {
    this.setJob(filter);
    let change: number;
    do {
      this.beginMending();
      change = this.kernel.exports.mendLeg(this.address, writeLeg(this.kernel, leg), slack);
    } while (this.grow());
    this.mendingSteps -= this.spent;
    return change <= slack ? { portals: (this.firstRoute(filter) as Route)[0].portals, change } : undefined;
  }

  /**
   * The same for an agent's corridor, in place. Gives Infinity for more than `slack`, and undefined if the corridor is too small.
   */
  mendCorridor(filter: QueryFilter, agent: number, slack: number): number | undefined {
    if (filter !== this.filter) this.setJob(filter);
    let change: number;
    do {
      this.beginMending();
      change = this.kernel.exports.mendCorridor(this.address, agent, slack);
    } while (!(change < Infinity) && this.grow());
    this.mendingSteps -= this.spent;
    return Number.isNaN(change) ? undefined : change;
  }

  /** A leg that is led round the other side of each vertex in open ground that it bends at. */
  straighten(filter: QueryFilter, leg: Leg): Leg {
    this.setJob(filter);
    do {
      this.begin(0, ENDLESS, NO_PROGRESS);
      this.kernel.exports.straightenLeg(this.address, writeLeg(this.kernel, leg));
    } while (this.grow());
    return { ...leg, portals: (this.firstRoute(filter) as Route)[0].portals.slice() };
  }

  private beginMending(): void {
    const { int32 } = this.kernel.arena;
    int32[(this.address >> 2) + ALLOWANCE] = this.mendingSteps;
    int32[(this.address >> 2) + SPENT] = 0;
  }

  private firstRoute({ mesh }: QueryFilter): Route | undefined {
    this.cursor = this.kernel.exports.outputOf(this.address);
    return this.nextRoute(mesh);
  }

  private askOne(start: Place, goal: Place, algorithm: number): void {
    this.reserve(1);
    this.setStart(0, start.x, start.y, start.polygon);
    this.setGoal(0, goal.x, goal.y, goal.polygon);
    this.setMethod(0, algorithm);
    this.begin(1, ENDLESS, NO_PROGRESS);
  }

  private setPlace(request: number, place: number, x: number, y: number, word: number): void {
    const { float64, int32 } = this.kernel.arena;
    const at = this.requests.address + REQUEST_BYTES * request;
    float64[(at >> 3) + 2 * place] = x;
    float64[(at >> 3) + 2 * place + 1] = y;
    int32[(at >> 2) + 12 + place] = word;
  }

  private word(field: number): number {
    return this.kernel.arena.int32[(this.address >> 2) + field];
  }

  private resize(pool: number, bytes: number): void {
    const { arena, exports } = this.kernel;
    const [old, address] = [this.blocks[pool], arena.allocate(bytes)];
    exports.adoptBlock(this.address, pool, address, bytes);
    if (old) arena.release(old.address, old.bytes);
    this.blocks[pool] = { address, bytes };
  }
}

/** A field from several goals spaces the points of portals by the mesh's extent over this. */
const EXIT_POINTS = 64;
