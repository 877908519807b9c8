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
import { Specks } from './specks.ts';

/** The radius in pixels from which an agent is a quad. */
const NEAR_PIXELS = 3.5;
/** How many radii from the screen a body's centre may be, for it to reach the screen now or on its way here. */
const REACH = 3;
/** How many entities have their group looked up in a frame. */
const GROUPS_PER_FRAME = 2048;

/** Lists the agents in sight that have at least this radius, and tells whether any is smaller. The one loop over them all. */
function findNear(
  world: World,
  sight: Bounds,
  nearRadius: number,
  end: number,
  near: Int32Array,
): [count: number, hasFar: boolean] {
  const { present, columns } = world.stores.NavAgent;
  const { radius } = columns;
  const { x, y } = world.ground.position;
  const [middleX, middleY] = [(sight.minX + sight.maxX) / 2, (sight.minY + sight.maxY) / 2];
  const [halfWidth, halfHeight] = [sight.maxX - middleX, sight.maxY - middleY];
  let count = 0;
  let far = 0;
  for (let agent = 0; agent < end; agent++) {
    const size = radius[agent];
    if (size < nearRadius) {
      far |= present[agent];
      continue;
    }
    // Whether an agent is in sight is too random for a branch.
    const reach = REACH * size;
    near[count] = agent;
    count +=
      present[agent] & +(Math.abs(x[agent] - middleX) < halfWidth + reach) & +(Math.abs(y[agent] - middleY) < halfHeight + reach);
  }
  return [count, far !== 0];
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
  private colors: AgentColors | undefined;

  constructor(parent: Container, world: World) {
    this.container = parent.addChild(new Container({ label: 'agents' }));
    this.specks = new Specks(this.container, world);
    this.discs = new Batch(this.container, DISCS);
    this.near = new Int32Array(world.ecs.rows);
  }

  paint(scene: Scene, projection: Projection): void {
    const { world, settings } = scene;
    this.container.visible = settings.agents !== false;
    if (!this.container.visible) return;
    this.colors ??= new AgentColors(world, settings);
    this.colors.reviewGroups(GROUPS_PER_FRAME);
    const end = Math.min(world.ecs.entityIndex.maxId + 1, world.ecs.rows);
    // In single precision, so that the shader draws the same line between near and far.
    const nearRadius = Math.fround(NEAR_PIXELS / projection.scale);
    const [nearCount, hasFar] = findNear(world, projection.sight, nearRadius, end, this.near);
    if (hasFar) this.specks.show(scene, projection, this.colors, end, nearRadius);
    else this.specks.hide();
    this.discs.reserve(nearCount);
    this.discs.commit(writeDiscs(scene, projection.centre, this.colors, this.near.subarray(0, nearCount), this.discs));
    this.discs.place(projection, projection.centre);
  }

  invalidate(): void {
    this.colors = undefined;
    this.specks.hide();
  }

  destroy(): void {
    this.specks.destroy();
    this.discs.destroy();
    this.container.destroy();
  }
}
