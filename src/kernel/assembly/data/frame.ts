// What all phases of a step share. It lies at a fixed address, below anything that the arena hands out.
//
// The kernel's data is in two orders. Columns (columns.ts) are by entity, and last from step to step. Records (records.ts) are by
// slot, which is spatial order, and last for one step. The frame says where the records are. Phases take four entities or slots
// at a time, one to a lane of a vector (simd.ts): agents.ts asks its questions of four, and agent.ts of one.
import { Column } from './columns.ts';

const FRAME_ADDRESS: usize = 64;

/** Stands for "no slot", and for no place in any other list. */
export const NONE = -1;

// What the census found among the bodies: the bits of `Frame.variety`.
/** They are on several maps or at several heights, or some fly. */
export const VARIETY_PLACES = 1;
/** Not everyone avoids everyone: there are layers, masks, priorities or discs. */
export const VARIETY_RULES = 2;
/** Some fly, so that heights count in distances. */
export const VARIETY_FLIGHT = 4;

/** @unmanaged */
export class Frame {
  dt: f32;
  inverseDt: f32;
  preciseDt: f64;
  /** The bit of `Process.stops` that holds an entity still just now. */
  stopBit: i32;
  isYUp: bool;
  defaultMap: i32;
  /** One more than the highest entity. */
  entityEnd: i32;
  /** Agents look at who is in their way at every `lookPeriod`th step, taking turns by `stepCount`. */
  stepCount: i32;
  lookPeriod: i32;
  speedAreas: usize;
  /** The list of the searchers that are to run. */
  searchers: usize;
  /** The trees of polygon obstacles' edges, or 0. */
  stillEdges: usize;
  movingEdges: usize;
  /** Whether something goes on that could disturb a sleeper without waking it. */
  isRestless: bool;

  // The census, which threads add to with atomic operations on whole numbers, so that their order does not matter.
  agentCount: i32;
  awakeCount: i32;
  restingCount: i32;
  variety: i32;
  /** How many neighbours each slot has room for: the largest `maxNeighbors`. */
  listLength: i32;
  largestRadiusBits: i32;
  /** Sums of floats' leading bits, which are roughly logarithms: divided by `agentCount` they give geometric means. */
  radiusLogSum: i64;
  reachLogSum: i64;

  // The rows of the spatial index.
  rowHeight: f64;
  rowsPerUnit: f64;
  rowCount: i32;
  /** From a band of height's rows to those of the band above, or 0 if the bodies are not parted by height. */
  bandStride: i32;
  rows: usize;
  /** By entity: first its row and then its slot, or NONE if it is no body. */
  slotOf: Column<i32>;

  // What is kept by slot: bodies in spatial order, with each row filled up to a multiple of four.
  slotCount: i32;
  /** The radius above which a body is large, and whether any is. */
  largeRadius: f32;
  hasLargeBodies: bool;
  /** Whether any body is of `KIND_ENTERING`. */
  hasEntering: bool;
  entityOf: Column<i32>;
  sortedX: Column<f64>;
  bucketStart: Column<i32>;
  /** The speed upward that each flying body has chosen. */
  climbs: Column<f32>;
  kinds: Column<u8>;
  /** 1 for each body that has a moving neighbour. */
  disturbed: Column<u8>;
  places: usize;
  traits: usize;
  motions: usize;
  courses: usize;
  neighbors: usize;
}

/** @inline */
export function frame(): Frame {
  return changetype<Frame>(FRAME_ADDRESS);
}

/** The address of a field of the frame, for atomic operations. @inline */
export function frameField(offset: usize): usize {
  return FRAME_ADDRESS + offset;
}

/** Seconds between two looks at who is in the way. */
const LOOK_INTERVAL: f64 = 0.1;

export function beginStep(
  dt: f64,
  stepCount: i32,
  stopBit: i32,
  entityEnd: i32,
  defaultMap: i32,
  isYUp: bool,
  speedAreas: usize,
): void {
  const step = frame();
  step.dt = f32(dt);
  step.inverseDt = f32(1 / dt);
  step.preciseDt = dt;
  step.stepCount = stepCount;
  step.lookPeriod = i32(max(1, min(1000, nearest(LOOK_INTERVAL / dt))));
  step.stopBit = stopBit;
  step.entityEnd = entityEnd;
  step.defaultMap = defaultMap;
  step.isYUp = isYUp;
  step.speedAreas = speedAreas;
  step.slotCount = 0;
}

export function setObstacleEdges(stillEdges: usize, movingEdges: usize): void {
  frame().stillEdges = stillEdges;
  frame().movingEdges = movingEdges;
}

/** Clears the census. `rowCount` is a power of two, and `slotOf` has a word for each entity. */
export function beginIndex(rowHeight: f64, rowCount: i32, slotOf: usize): void {
  const step = frame();
  const census = offsetof<Frame>('agentCount');
  memory.fill(frameField(census), 0, offsetof<Frame>('rowHeight') - census);
  step.rowHeight = rowHeight;
  step.rowsPerUnit = 1 / rowHeight;
  step.rowCount = rowCount;
  step.bandStride = 0;
  step.slotOf = changetype<Column<i32>>(slotOf);
  step.slotCount = 0;
  step.hasLargeBodies = false;
  step.hasEntering = false;
}
