import type { World } from '../../components/world.ts';
import { haveObstaclesChanged } from './observe-obstacles.ts';
import { runOverEntities, runOverSlots, workspaceOf } from './workspace.ts';

/** A row's height over the distance that the typical agent searches. Measured in the open field. */
const ROW_HEIGHT_PER_REACH = 1.2;
/** Rows come in this many heights an octave. */
const HEIGHTS_PER_OCTAVE = 8;
const ENTITIES_PER_ROW = 8;
const MIN_ROWS = 16;

/** Rounds down to a few sizes an octave, so that the height seldom changes from one step to the next. */
function roundHeight(height: number): number {
  let unit = 1;
  while (unit * HEIGHTS_PER_OCTAVE > height) unit /= 2;
  while (unit * HEIGHTS_PER_OCTAVE * 2 <= height) unit *= 2;
  return Math.floor(height / unit) * unit;
}

/** Gives each body its row, and tells whether any has to choose a velocity. */
function takeCensus(world: World): boolean {
  const workspace = workspaceOf(world);
  const { exports } = world.kernel;
  const rowCount = Math.max(MIN_ROWS, 1 << (32 - Math.clz32(world.stores.NavAgent.count / ENTITIES_PER_ROW)));
  exports.beginIndex(workspace.rowHeight, rowCount, workspace.slotOf.byteOffset);
  runOverEntities(world, 'takeCensus');

  // The height decides ties between neighbours, so it must follow from the crowd alone: a wrong guess means a second census.
  const reach = exports.typicalReach();
  const rowHeight = reach > 0 ? roundHeight(ROW_HEIGHT_PER_REACH * reach) : workspace.rowHeight;
  if (rowHeight === workspace.rowHeight) return exports.closeCensus(haveObstaclesChanged(world)) !== 0;
  workspace.rowHeight = rowHeight;
  return takeCensus(world);
}

/** Builds the spatial index from the census. */
export function buildIndex(world: World): void {
  const workspace = workspaceOf(world);
  const { exports } = world.kernel;
  const slotCount = exports.countSlots(workspace.rows.fit(exports.layOutRows()));
  exports.layOutSlots(workspace.slots.fit(exports.layOutSlots(0)));
  workspace.slotCount = slotCount;
  exports.fillRows();
  exports.clearDisturbances();
  runOverSlots(world, 'sortRows');
  runOverEntities(world, 'packBodies');
  exports.announceLargeBodies();
}

/** Puts agents and discs in spatial order, unless all of them sleep. */
export function sortBodies(world: World): void {
  const workspace = workspaceOf(world);
  workspace.hasCensus = workspace.entityEnd > 0;
  workspace.isAnyoneAwake = workspace.hasCensus && takeCensus(world);
  if (workspace.isAnyoneAwake) buildIndex(world);
}
