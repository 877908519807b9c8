// Makes hub labels for a crowd whose goals lie all over a mesh, a budget's worth at a time.
// ../../kernel/assembly/search/hub-labels.ts says what they are. They serve the next such crowd too, unless the mesh has changed.
import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { GrowingBlock } from '../../kernel/arena.ts';
import { Dissection } from '../../kernel/navmesh/dissection.ts';
import { type HubGraph, hubGraphOf } from '../../kernel/navmesh/hub-graph.ts';
import { HubLabels, LEAF_SIZE } from '../../kernel/navmesh/hub-labels.ts';
import { norm } from '../../navigation/mesh/ring.ts';
import { filterFor } from './destinations.ts';
import { fillLabels } from './dispatch.ts';
import { CROWD, jobsByFields } from './jobs.ts';
import type { Batch, Job, Labelling, Planner } from './planner.ts';

/** Portals are divided into stretches of this share of the mean distance to go. */
const SPACING = 1 / 14;
/** Labels that exist already do if their stretches are up to this many times as long. */
const COARSEST = 1.25;
/** Labels are not considered for goals in fewer polygons, nor for a mesh that is so much larger than the crowd. */
const MIN_GOAL_POLYGONS = 12;
const MAX_POLYGONS_PER_REQUEST = 20;
const MAX_BYTES = 2 ** 26;
/**
 * In search steps: a polygon in a goal's field, a stretch in a hub's, a node of the graph and of a part that is cut, and a
 * request.
 */
const STEPS = { polygon: 2.5, stretch: 0.65, graph: 6, cut: 2, request: 0.25 };
const REQUESTS_PER_JOB = 192;

/** What has been worked out for a labelling. After a snapshot it is worked out again, as far as it had got. */
interface Progress {
  readonly labelling: Labelling;
  readonly revision: number;
  readonly graph: HubGraph;
  readonly dissection: Dissection;
  labels?: HubLabels;
}

/** Each labelling uses the memory of the one before. */
const Cache: Resource<{ readonly block: GrowingBlock; progress?: Progress }> = {
  name: 'hubLabels',
  role: 'cache',
  create: (world) => ({ block: new GrowingBlock(world.ecs.arena) }),
  restored() {},
};

function serves({ batch: last, spacing }: Labelling, batch: Batch, wanted: number): boolean {
  return (
    last.mesh === batch.mesh && last.layers === batch.layers && last.costSet === batch.costSet && spacing <= COARSEST * wanted
  );
}

/** A labelling for a batch, if that is a crowd with goals in many polygons. */
export function labellingFor(world: World, { lastLabelling }: Planner, batch: Batch): Labelling | undefined {
  const { rows } = batch;
  const count = rows.length / 2;
  if (count <= CROWD || batch.exitSet || batch.queueWeight) return undefined;
  const { mesh } = filterFor(world, batch);
  if (mesh.polygonCount > MAX_POLYGONS_PER_REQUEST * count) return undefined;
  const { ticket, goalX, goalY, goalPolygon, footX, footY } = world.stores.NavAgent.hidden;
  const isGoal = new Uint8Array(mesh.indexLimit);
  let [goals, distance] = [0, 0];
  for (let at = 0; at < rows.length; at += 2) {
    const agent = rows[at];
    if (ticket[agent] !== rows[at + 1]) continue;
    const index = mesh.indexOf(goalPolygon[agent]);
    goals += 1 - isGoal[index];
    isGoal[index] = 1;
    distance += norm(goalX[agent] - footX[agent], goalY[agent] - footY[agent]);
  }
  if (goals < MIN_GOAL_POLYGONS || distance === 0) return undefined;
  const spacing = (SPACING * distance) / count;
  if (lastLabelling && serves(lastLabelling, batch, spacing)) return Object.assign(lastLabelling, { batch });
  const maxSize = (STEPS.polygon / STEPS.stretch) * goals * mesh.polygonCount;
  return { batch, spacing, maxSize, cuts: 0, fields: 0 };
}

/** Lets go of what has been worked out, unless the planner still has a use for it. */
export function releaseLabels(world: World, { labelling, lastLabelling }: Planner): void {
  const cache = use(world, Cache);
  if (cache.progress?.labelling !== (labelling ?? lastLabelling)) cache.progress = undefined;
}

function progressOf(world: World, labelling: Labelling): Progress {
  const cache = use(world, Cache);
  const filter = filterFor(world, labelling.batch);
  const { revision } = filter.mesh;
  if (cache.progress?.labelling !== labelling || cache.progress.revision !== revision) {
    const graph = hubGraphOf(filter, labelling.spacing);
    cache.progress = { labelling, revision, graph, dissection: new Dissection(graph) };
    while (cache.progress.dissection.done < labelling.cuts) cache.progress.dissection.cutNext(LEAF_SIZE);
  }
  return cache.progress;
}

/** The labels of a labelling whose cuts are all made, with as many fields as it has. */
export function labelsOf(world: World, labelling: Labelling): HubLabels {
  const progress = progressOf(world, labelling);
  progress.labels ??= new HubLabels(filterFor(world, labelling.batch).mesh, progress.graph, progress.dissection);
  if (labelling.fields > 0 && progress.labels.address === 0)
    progress.labels.layOut(use(world, Cache).block.fit(progress.labels.bytes));
  fillLabels(world, progress.labels, labelling.fields);
  return progress.labels;
}

/** Its requests stay in the order of asking, which for most crowds is that of the agents' columns. */
function jobsByHubs({ rows, ...terms }: Batch): Job[] {
  const jobs: Job[] = [];
  for (let at = 0; at < rows.length; at += 2) {
    if (at % (2 * REQUESTS_PER_JOB) === 0) jobs.push({ ...terms, rows: [], roots: [], spacing: Infinity });
    jobs[jobs.length - 1].rows.push(rows[at], rows[at + 1], 0);
  }
  return jobs;
}

/**
 * Goes on with the planner's labelling for about so many search steps, and returns the work done. In the end its requests become
 * jobs: for the labels, or for fields if the mesh has turned out to have no narrow cuts.
 */
export function label(world: World, planner: Planner, labelling: Labelling, allowance: number): number {
  const { graph, dissection } = progressOf(world, labelling);
  planner.lastLabelling = undefined;
  let spent = labelling.cuts === 0 ? STEPS.graph * graph.polygons.length : 0;
  if (dissection.done < dissection.parts.length) {
    do spent += STEPS.cut * dissection.cutNext(LEAF_SIZE);
    while (dissection.done < dissection.parts.length && spent < allowance);
    labelling.cuts = dissection.done;
    return spent;
  }
  const { bytes, fieldSizes } = labelsOf(world, labelling);
  if (labelling.fields === 0) spent += STEPS.graph * graph.polygons.length;
  const isWorthwhile =
    fieldSizes.length > 0 && bytes <= MAX_BYTES && fieldSizes.reduce((sum, size) => sum + size) <= labelling.maxSize;
  if (isWorthwhile && labelling.fields < fieldSizes.length) {
    do spent += STEPS.stretch * fieldSizes[labelling.fields++];
    while (labelling.fields < fieldSizes.length && spent < allowance);
    labelsOf(world, labelling);
    return spent;
  }
  const { batch } = labelling;
  planner.jobs = (isWorthwhile ? jobsByHubs(batch) : jobsByFields(world, batch)).reverse();
  planner.labelling = planner.lastLabelling = isWorthwhile ? labelling : undefined;
  spent += (STEPS.request * batch.rows.length) / 2;
  batch.rows.length = 0;
  return spent;
}
