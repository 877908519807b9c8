import type { Vector2 } from '../math/types.ts';
import { agentPosition } from '../world/debug/poses.ts';
import { agentsInSight, type Scene } from '../world/debug/scene.ts';

/** How many pixels a click may miss a body by. */
const PICK_SLOP = 8;

/** The agent that is drawn nearest to a point of the ground, if one is near enough. `scale` is in pixels to a unit. */
export function pickAgent(scene: Scene, point: Vector2, scale: number): number | undefined {
  const { world, alpha } = scene;
  let nearest: number | undefined;
  let leastGap = PICK_SLOP / scale;
  for (const agent of agentsInSight(scene)) {
    const { x, y } = agentPosition(world, agent, alpha);
    const gap = Math.hypot(x - point.x, y - point.y) - world.components.NavAgent.radius[agent];
    if (gap <= leastGap) [nearest, leastGap] = [agent, gap];
  }
  return nearest;
}
