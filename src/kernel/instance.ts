import { KERNEL_TEXT } from './binary.generated.ts';
import { unpackLzma } from './lzma.ts';

/** The phases that threads can share. Each is a function of `(start, end, scratch)`. */
export const PHASES = [
  'inspect',
  'steer',
  'takeCensus',
  'sortRows',
  'packBodies',
  'findNeighbors',
  'packMotions',
  'avoid',
  'unpackOutcomes',
  'move',
  'runSearchers',
  'labelHubs',
] as const;

export type Phase = (typeof PHASES)[number];

/** The phases, and what runs on one thread between them. Each is described where assembly/index.ts takes it from. */
export interface KernelExports extends Record<Phase, (start: number, end: number, scratch: number) => void> {
  beginStep(
    dt: number,
    stepCount: number,
    stopBit: number,
    entityEnd: number,
    defaultMap: number,
    isYUp: boolean,
    speedAreas: number,
  ): void;
  setObstacleEdges(stillEdges: number, movingEdges: number): void;
  pushAgent(agent: number, x: number, y: number, up: number, scratch: number): void;
  turnToward(agent: number, x: number, y: number): number;
  groupTableBytes(): number;
  measureGroups(table: number, bytes: number, scratch: number): void;
  spreadGroups(): void;
  measureFlanks(period: number, scratch: number): void;
  takeTurns(round: number, time: number, interval: number, scratch: number): void;
  layOutRows(): number;
  beginIndex(rowHeight: number, rowCount: number, slotOf: number): void;
  typicalReach(): number;
  closeCensus(haveObstaclesChanged: boolean): number;
  countSlots(rows: number): number;
  layOutSlots(address: number): number;
  fillRows(): void;
  clearDisturbances(): void;
  announceLargeBodies(): void;
  clearNeighbors(): void;
  findNeighborsOfSleeper(slot: number, scratch: number): void;
  neighborListAt(slot: number): number;
  neighborListLength(): number;
  entityAt(slot: number): number;
  nextSignal(start: number, end: number): number;

  loadCorridor(agent: number, portals: number, count: number): void;
  listStaleCorridors(
    end: number,
    mesh: number,
    hasRepriced: boolean,
    minX: number,
    minY: number,
    maxX: number,
    maxY: number,
    list: number,
  ): number;
  joinPolygons(root: number, list: number, count: number, step: number, scratch: number): void;
  locate(
    root: number,
    x: number,
    y: number,
    height: number,
    anyHeight: boolean,
    layers: number,
    islands: number,
    wanted: number,
    out: number,
  ): number;
  clampToPolygon(polygon: number, x: number, y: number, out: number): number;
  heightAt(polygon: number, x: number, y: number): number;
  riseAt(polygon: number, x: number, y: number, moveX: number, moveY: number): number;
  castRay(polygon: number, x: number, y: number, toX: number, toY: number, layers: number, out: number): void;
  listBends(leg: number, out: number): number;

  createSearcher(address: number): void;
  adoptBlock(searcher: number, pool: number, address: number, bytes: number): void;
  fullPool(searcher: number): number;
  setFilter(
    searcher: number,
    layers: number,
    costLayers: number,
    factors: number,
    leastRate: number,
    isUniform: boolean,
    maxSteps: number,
  ): void;
  setJob(searcher: number, goals: number, goalCount: number, waits: number, waitCount: number, spacing: number): void;
  setHubLabels(searcher: number, labels: number): void;
  setRequests(searcher: number, requests: number, count: number): void;
  setSearchers(list: number): void;
  search(searcher: number): void;
  searchWithin(searcher: number, maxPolygons: number, maxDistance: number, out: number): void;
  mendCorridor(searcher: number, agent: number, slack: number): number;
  mendLeg(searcher: number, leg: number, slack: number): number;
  straightenLeg(searcher: number, leg: number): void;
  outputOf(searcher: number): number;
  outputEndOf(searcher: number): number;
}

/** Where each column lies, by the name under which the kernel imports it, such as `NavAgent.radius`. */
export type Addresses = Readonly<Record<string, number>>;

/** The working memory that each thread needs for itself. Avoidance needs most: see assembly/avoidance/batch.ts. */
export const SCRATCH_BYTES = 131_072;

/** A binary is embedded, as LZMA in base64, so that users' bundlers need no setting for it. */
export function compileEmbedded(base64: string): WebAssembly.Module {
  const text = atob(base64);
  return new WebAssembly.Module(unpackLzma(new Uint8Array(text.length).map((_, at) => text.charCodeAt(at))));
}

let compiled: WebAssembly.Module | undefined;

/** The kernel's code, compiled once. It holds no state, so worlds and threads share it. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= compileEmbedded(KERNEL_TEXT);
  return compiled;
}

/** An instance of the kernel for one thread. It writes nothing into the memory until a phase is called. */
export function instantiateKernel(memory: WebAssembly.Memory, addresses: Addresses, module = kernelModule()): KernelExports {
  return new WebAssembly.Instance(module, { env: { memory }, columns: addresses }).exports as unknown as KernelExports;
}
