// Where things are drawn in a frame that falls between two steps.
import { readGround } from '../../components/ground.ts';
import type { World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import { lerpAngle } from '../../math/angle.ts';
import type { GroundPoint } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { FrameClock } from '../advance.ts';

/** What an entity did over more steps than this says little about its last one. */
const LONGEST_GAP = 8;

/** A place, and radians from the first ground axis towards the second. */
export interface GroundPose extends GroundPoint {
  angle: number;
}

interface Stride {
  readonly generation: number;
  readonly step: number;
  readonly from: GroundPose;
  readonly to: GroundPose;
}

/** How far the last `advance` left the frame past its last step; 1 in a world that is stepped by hand. */
export function frameAlpha(world: World): number {
  return use(world, FrameClock).alpha;
}

/** The ground part of the way that an entity faces: its +x under `up: 'z'`, and its -z under `up: 'y'`. */
export function headingOf(world: World, entity: number, out: Vector2 = { x: 0, y: 0 }): Vector2 {
  const { qx, qy, qz, qw } = world.components.Transform;
  const i = qx[entity];
  const j = qy[entity];
  const k = qz[entity];
  const w = qw[entity];
  const isZUp = world.up === 'z';
  out.x = isZUp ? 1 - 2 * (j * j + k * k) : -2 * (i * k + w * j);
  out.y = isZUp ? 2 * (i * j + w * k) : 2 * (i * i + j * j) - 1;
  return out;
}

/**
 * An agent's velocity is that of its last move, so going back along it needs no memory of where it was, and ignores teleports.
 */
export function agentPosition(world: World, agent: number, alpha: number): GroundPoint {
  const { columns, hidden } = world.stores.NavAgent;
  const lag = hidden.active[agent] & columns.autoMove[agent] ? (1 - alpha) * world.clock.dt : 0;
  const at = readGround(world.ground.position, agent);
  const velocity = readGround(world.ground.velocity, agent);
  return lag === 0 ? at : { x: at.x - lag * velocity.x, y: at.y - lag * velocity.y, height: at.height - lag * velocity.height };
}

function between(from: GroundPose, to: GroundPose, share: number): GroundPose {
  const mix = (a: number, b: number): number => b + (a - b) * (1 - share);
  const angle = lerpAngle(from.angle, to.angle, share);
  return { x: mix(from.x, to.x), y: mix(from.y, to.y), height: mix(from.height, to.height), angle };
}

function isSamePose(a: GroundPose, b: GroundPose): boolean {
  return a.x === b.x && a.y === b.y && a.height === b.height && a.angle === b.angle;
}

/** Interpolates any entities by remembering how they stood in earlier frames. The world is not told of it. */
export class PoseHistory {
  private readonly world: World;
  private readonly strides = new Map<number, Stride>();

  constructor(world: World) {
    this.world = world;
  }

  poseOf(entity: number, alpha: number): GroundPose {
    const { from, to } = this.observe(entity);
    const pose = from === to ? to : between(from, to, alpha);
    const { present, columns } = this.world.stores.NavAgent;
    return present[entity] && columns.autoMove[entity]
      ? { ...agentPosition(this.world, entity, alpha), angle: pose.angle }
      : pose;
  }

  forget(entity: number): void {
    this.strides.delete(entity);
  }

  private observe(entity: number): Stride {
    const { world } = this;
    const heading = headingOf(world, entity);
    const to = { ...readGround(world.ground.position, entity), angle: Math.atan2(heading.y, heading.x) };
    const generation = world.ecs.generation[entity];
    const last = this.strides.get(entity);
    const steps = last?.generation === generation ? world.stepCount - last.step : -1;
    if (last && steps === 0 && isSamePose(last.to, to)) return last;
    const from = last && steps > 0 && steps <= LONGEST_GAP ? between(last.to, to, 1 - 1 / steps) : to;
    const stride = { generation, step: world.stepCount, from, to };
    this.strides.set(entity, stride);
    return stride;
  }
}
