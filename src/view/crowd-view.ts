// Draws agents straight from their columns: as points while they are small, and as quads once there is a heading to be seen.
import { Container } from 'pixi.js';
import type { Vector2 } from '../math/types.ts';
import { AgentColors, speedShade } from '../world/debug/agent-colors.ts';
import { headingOf } from '../world/debug/poses.ts';
import { isAgentShown, type Scene } from '../world/debug/scene.ts';
import { Batch } from './gl/batch.ts';
import { DISCS, SPECK_MARGIN, SPECK_RADIUS_STEPS, SPECK_STEPS, SPECKS } from './gl/programs.ts';
import type { Painter } from './layer-view.ts';
import type { Projection } from './projection.ts';

/** The radius in pixels from which an agent is a quad. */
const NEAR_RADIUS = 3.5;
/** How many entities have their group looked up in a frame. */
const GROUPS_PER_FRAME = 2048;
const LAST_STEP = 0xffff;
const COLOR_BITS = 0xffffff;

/** Writes the far agents that are in sight into `words`, lists the near ones in `near`, and counts both. The one hot loop. */
function sortOut(
  scene: Scene,
  projection: Projection,
  colors: AgentColors,
  words: Int32Array,
  near: Int32Array,
): [number, number] {
  const { world, settings } = scene;
  const { present, columns, hidden } = world.stores.NavAgent;
  const { radius, maxSpeed, autoMove } = columns;
  const { active } = hidden;
  const { x, y } = world.ground.position;
  const { x: vx, y: vy } = world.ground.velocity;
  const { inks, shades } = colors;
  const { matrix, width, height } = projection;
  const a = SPECK_STEPS * matrix.a;
  const b = SPECK_STEPS * matrix.b;
  const c = SPECK_STEPS * matrix.c;
  const d = SPECK_STEPS * matrix.d;
  const tx = SPECK_STEPS * (matrix.tx + SPECK_MARGIN) + 0.5;
  const ty = SPECK_STEPS * (matrix.ty + SPECK_MARGIN) + 0.5;
  const right = Math.min(LAST_STEP, SPECK_STEPS * (width + 2 * SPECK_MARGIN));
  const bottom = Math.min(LAST_STEP, SPECK_STEPS * (height + 2 * SPECK_MARGIN));
  const radiusSteps = SPECK_RADIUS_STEPS * projection.scale;
  const stepsToPlaces = SPECK_STEPS / SPECK_RADIUS_STEPS;
  const lag = (1 - scene.alpha) * world.clock.dt;
  const isChoosy = settings.floor !== null || world.stores.NavMap.count > 1;
  const end = Math.min(world.ecs.entityIndex.maxId + 1, present.length);
  let written = 0;
  let nearCount = 0;
  for (let agent = 0; agent < end; agent++) {
    if (present[agent] === 0 || (isChoosy && !isAgentShown(world, settings, agent))) continue;
    const speedX = vx[agent];
    const speedY = vy[agent];
    const isMoved = (active[agent] & autoMove[agent]) !== 0;
    const groundX = isMoved ? x[agent] - lag * speedX : x[agent];
    const groundY = isMoved ? y[agent] - lag * speedY : y[agent];
    const u = a * groundX + c * groundY + tx;
    const v = b * groundX + d * groundY + ty;
    const size = radius[agent] * radiusSteps;
    if (size >= NEAR_RADIUS * SPECK_RADIUS_STEPS) {
      const reach = size * stepsToPlaces;
      if (u > -reach && u < right + reach && v > -reach && v < bottom + reach) near[nearCount++] = agent;
    } else if (u >= 0 && u < right && v >= 0 && v < bottom) {
      const shade = shades === undefined ? speedShade(speedX, speedY, maxSpeed[agent]) : shades[agent];
      words[written] = u | (v << 16);
      words[written + 1] = (inks[shade] & COLOR_BITS) | (size << 24);
      written += 2;
    }
  }
  return [written / 2, nearCount];
}

function writeDiscs({ world, alpha }: Scene, origin: Vector2, colors: AgentColors, agents: Int32Array, batch: Batch): void {
  const { columns, hidden } = world.stores.NavAgent;
  const { position, velocity } = world.ground;
  const { floats, words, stride } = batch;
  const heading = { x: 0, y: 0 };
  const lag = (1 - alpha) * world.clock.dt;
  for (let index = 0, to = 0; index < agents.length; index++, to += stride) {
    const agent = agents[index];
    const isMoved = (hidden.active[agent] & columns.autoMove[agent]) !== 0;
    headingOf(world, agent, heading);
    floats[to] = position.x[agent] - origin.x - (isMoved ? lag * velocity.x[agent] : 0);
    floats[to + 1] = position.y[agent] - origin.y - (isMoved ? lag * velocity.y[agent] : 0);
    floats[to + 2] = columns.radius[agent];
    floats[to + 4] = heading.x;
    floats[to + 5] = heading.y;
    words[to + 6] = colors.inkOf(agent);
  }
}

export class CrowdView implements Painter {
  private readonly container: Container;
  private readonly specks: Batch;
  private readonly discs: Batch;
  private near = new Int32Array(0);
  private colors: AgentColors | undefined;

  constructor(parent: Container) {
    this.container = parent.addChild(new Container({ label: 'agents' }));
    this.specks = new Batch(this.container, SPECKS);
    this.discs = new Batch(this.container, DISCS);
  }

  paint(scene: Scene, projection: Projection): void {
    const { world, settings } = scene;
    const { specks, discs } = this;
    this.container.visible = settings.agents !== false;
    if (!this.container.visible) return;
    this.colors ??= new AgentColors(world, settings);
    this.colors.reviewGroups(GROUPS_PER_FRAME);
    const { count } = world.stores.NavAgent;
    if (this.near.length < count) this.near = new Int32Array(Math.min(2 * count, world.ecs.rows));
    specks.reserve(count);
    const [farCount, nearCount] = sortOut(scene, projection, this.colors, specks.words, this.near);
    discs.reserve(nearCount);
    writeDiscs(scene, projection.centre, this.colors, this.near.subarray(0, nearCount), discs);
    specks.commit(farCount);
    discs.commit(nearCount);
    specks.place(projection, projection.centre);
    discs.place(projection, projection.centre);
  }

  invalidate(): void {
    this.colors = undefined;
  }

  destroy(): void {
    this.specks.destroy();
    this.discs.destroy();
    this.container.destroy();
    this.near = new Int32Array(0);
    this.invalidate();
  }
}
