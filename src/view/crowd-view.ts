// Draws agents from their columns: as points while they are small, and as culled quads once there is a heading to be seen.
import { Container } from 'pixi.js';
import type { World } from '../components/world.ts';
import type { Bounds } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';
import { AgentColors } from '../world/debug/agent-colors.ts';
import { headingOf } from '../world/debug/poses.ts';
import { isAgentShown, type Scene } from '../world/debug/scene.ts';
import { Batch } from './gl/batch.ts';
import { DISCS } from './gl/programs.ts';
import type { Painter } from './layer-view.ts';
import type { Projection } from './projection.ts';
import { RowReview, type Rows } from './row-review.ts';
import { Specks } from './specks.ts';

/** The radius in pixels from which an agent is a quad. */
const NEAR_PIXELS = 3.5;
/** How many radii from the screen a body's centre may be, for it to reach the screen now or on its way here. */
const REACH = 3;
/** How many entities have their group looked up in a frame. */
const GROUPS_PER_FRAME = 1024;

/**
 * Lists the rows before `end` whose value lies within `reach` of `middle`. The one loop over all agents, so it reads one column.
 */
function findWithin(column: Float64Array, middle: number, reach: number, end: number, found: Int32Array): number {
  let count = 0;
  for (let row = 0; row < end; row++) if (Math.abs(column[row] - middle) < reach) found[count++] = row;
  return count;
}

/** The agents in sight that have at least `nearRadius`, in the memory of `found`. */
function findNear(world: World, sight: Bounds, nearRadius: number, rows: Rows, found: Int32Array): Int32Array {
  const { present, columns } = world.stores.NavAgent;
  const { radius } = columns;
  const { x, y } = world.ground.position;
  const [middleX, middleY] = [(sight.minX + sight.maxX) / 2, (sight.minY + sight.maxY) / 2];
  const [halfWidth, halfHeight] = [sight.maxX - middleX, sight.maxY - middleY];
  const margin = REACH * rows.largestRadius;
  const candidates = rows.largestRadius < nearRadius ? 0 : findWithin(y, middleY, halfHeight + margin, rows.end, found);
  let count = 0;
  for (let index = 0; index < candidates; index++) {
    const agent = found[index];
    const across = Math.abs(x[agent] - middleX) - halfWidth;
    if (!(across < margin && present[agent] && radius[agent] >= nearRadius)) continue;
    if (Math.max(across, Math.abs(y[agent] - middleY) - halfHeight) < REACH * radius[agent]) found[count++] = agent;
  }
  return found.subarray(0, count);
}

/** Writes those of the agents that are shown into the batch, and counts them. */
function writeDiscs(
  { world, settings, alpha }: Scene,
  origin: Vector2,
  colors: AgentColors,
  agents: Int32Array,
  batch: Batch,
): number {
  const { columns, hidden } = world.stores.NavAgent;
  const { position, velocity } = world.ground;
  const { floats, words, stride } = batch;
  const heading = { x: 0, y: 0 };
  const lag = (1 - alpha) * world.clock.dt;
  let to = 0;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    if (!isAgentShown(world, settings, agent)) continue;
    const isMoved = (hidden.active[agent] & columns.autoMove[agent]) !== 0;
    headingOf(world, agent, heading);
    floats[to] = position.x[agent] - origin.x - (isMoved ? lag * velocity.x[agent] : 0);
    floats[to + 1] = position.y[agent] - origin.y - (isMoved ? lag * velocity.y[agent] : 0);
    floats[to + 2] = columns.radius[agent];
    floats[to + 4] = heading.x;
    floats[to + 5] = heading.y;
    words[to + 6] = colors.inkOf(agent);
    to += stride;
  }
  return to / stride;
}

export class CrowdView implements Painter {
  private readonly container: Container;
  private readonly specks: Specks;
  private readonly discs: Batch;
  private readonly near: Int32Array;
  private readonly review: RowReview;
  private colors: AgentColors | undefined;

  constructor(parent: Container, world: World) {
    this.container = parent.addChild(new Container({ label: 'agents' }));
    this.specks = new Specks(this.container, world);
    this.discs = new Batch(this.container, DISCS);
    this.near = new Int32Array(world.ecs.rows);
    this.review = new RowReview(world);
  }

  paint(scene: Scene, projection: Projection): void {
    const { world, settings } = scene;
    this.container.visible = settings.agents !== false;
    if (!this.container.visible) return;
    this.colors ??= new AgentColors(world, settings);
    this.colors.reviewGroups(GROUPS_PER_FRAME);
    const rows = this.review.next();
    // In single precision, so that the shader draws the same line between near and far.
    const nearRadius = Math.fround(NEAR_PIXELS / projection.scale);
    if (rows.smallestRadius < nearRadius) this.specks.show(scene, projection, this.colors, rows, nearRadius);
    else this.specks.hide();
    const near = findNear(world, projection.sight, nearRadius, rows, this.near);
    this.discs.reserve(near.length);
    this.discs.commit(writeDiscs(scene, projection.center, this.colors, near, this.discs));
    this.discs.place(projection, projection.center);
  }

  invalidate(): void {
    this.colors = undefined;
    this.review.restart();
    this.specks.hide();
  }

  destroy(): void {
    this.specks.destroy();
    this.discs.destroy();
    this.container.destroy();
  }
}
