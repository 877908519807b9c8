// What the kernel offers: see ../instance.ts.
import { NavAgent } from './data/columns.ts';
import { frame } from './data/frame.ts';
import { neighborsOf } from './data/records.ts';

export { groupTableBytes, measureGroups } from './arrival/group-arrival.ts';
export { spreadGroups } from './arrival/group-spreading.ts';
export { avoid } from './avoidance/avoid.ts';
export { unpackOutcomes } from './avoidance/unpack.ts';
export { beginIndex, beginStep, setObstacleEdges } from './data/frame.ts';
export { layOutSlots } from './data/records.ts';
export { joinPolygons } from './mesh/join.ts';
export { clampToPolygon, locate } from './mesh/locate.ts';
export { heightAt, riseAt } from './mesh/records.ts';
export { castRay } from './mesh/walk.ts';
export { turnToward } from './movement/drive.ts';
export { inspect } from './movement/inspect.ts';
export { move, pushAgent } from './movement/move.ts';
export { announceLargeBodies } from './neighbors/large-bodies.ts';
export { clearNeighbors, findNeighbors, findNeighborsOfSleeper } from './neighbors/neighbors.ts';
export { clearDisturbances } from './neighbors/sleep.ts';
export { mendCorridor, mendLeg, straightenLeg } from './search/mend.ts';
export { labelHubs, runSearchers, search, searchWithin, setSearchers } from './search/plan.ts';
export { listBends } from './search/route.ts';
export {
  adoptBlock,
  createSearcher,
  fullPool,
  outputEndOf,
  outputOf,
  setFilter,
  setHubLabels,
  setJob,
  setRequests,
} from './search/searcher.ts';
export { closeCensus, takeCensus, typicalReach } from './spatial-index/census.ts';
export { packBodies, packMotions } from './spatial-index/pack.ts';
export { countSlots, fillRows, layOutRows, sortRows } from './spatial-index/rows.ts';
export { measureFlanks } from './steering/clearance.ts';
export { listStaleCorridors, loadCorridor } from './steering/corridor.ts';
export { steer } from './steering/steer.ts';
export { takeTurns } from './steering/turns.ts';

const SIGNALS_PER_VECTOR = 8;

export function nextSignal(start: i32, end: i32): i32 {
  let agent = start;
  while (agent + SIGNALS_PER_VECTOR <= end && !v128.any_true(NavAgent.signals.vector(agent))) agent += SIGNALS_PER_VECTOR;
  while (agent < end && NavAgent.signals[agent] === 0) agent++;
  return agent;
}

export function neighborListAt(slot: i32): usize {
  return neighborsOf(slot).at(0);
}

export function neighborListLength(): i32 {
  return frame().listLength;
}

export function entityAt(slot: i32): i32 {
  return frame().entityOf[slot];
}
