import { type AgentSettings, addAgents, getClosestPoint, getRandomPoint, on, setTarget, type World } from 'wayfolk';
import type { Vector3 } from 'wayfolk/math';
import type { Panel } from '../shell/panel.ts';
import type { Play } from './scene.ts';
import { COLORS, circle, onGround } from './shapes.ts';

const MARKER_PIXELS = 9;

/** Adds agents at random places of the map: none if there is no room for bodies of this size. */
export function scatterAgents(world: World, count: number, settings: AgentSettings & { radius: number }): number[] {
  const places = Array.from({ length: count }, () => getRandomPoint(world, { radius: settings.radius }));
  return addAgents(world, { ...settings, positions: places.filter((place) => place !== undefined) });
}

/** Sends an agent to a random place that it can reach. */
export function wander(world: World, agent: number): void {
  const { Transform, NavAgent } = world.components;
  const reachableFrom = [Transform.x[agent], Transform.y[agent], Transform.z[agent]];
  const target = getRandomPoint(world, { radius: NavAgent.radius[agent], reachableFrom });
  if (target) setTarget(world, agent, target);
}

/** A crowd whose members each go on to a new place when they arrive, until a click calls them all together. */
export function roam(world: World, agents: readonly number[], panel: Panel): Pick<Play, 'hint' | 'tap' | 'shapes' | 'status'> {
  let meetingPoint: Vector3 | undefined;
  on(world, 'navigationFinished', ({ entity }) => {
    if (!meetingPoint) wander(world, entity);
  });
  panel.button('Scatter the crowd', () => {
    meetingPoint = undefined;
    for (const agent of agents) wander(world, agent);
  });

  return {
    hint: 'Click to send everybody there.',
    status: () => `${agents.length.toLocaleString('en')} agents, ${meetingPoint ? 'gathering' : 'roaming'}`,
    tap({ x, y }, _pixel, isOnAgent) {
      if (isOnAgent) return false;
      meetingPoint = getClosestPoint(world, [x, y])?.point;
      // Agents with the same target share one search.
      if (meetingPoint) for (const agent of agents) setTarget(world, agent, meetingPoint);
      return true;
    },
    shapes(pixel) {
      if (!meetingPoint) return [];
      const center = onGround(meetingPoint, world.up);
      return [1, 0.3].map((size) => ({ points: circle(center, size * MARKER_PIXELS * pixel), color: COLORS.white, fill: 0.3 }));
    },
  };
}
