import { GOAL_NONE } from '../../../components/nav-agent-routing.ts';
import type { World } from '../../../components/world.ts';
import { STATUS_FINISHED, STATUS_INVALID } from '../../../kernel/assembly/protocol.ts';
import type { GroundPoint } from '../../../math/point.ts';
import { getCurrentNavigationPath, isAwaitingRoute } from '../../navigation/agent-path.ts';
import { debugPalette, ink } from '../palette.ts';
import { agentsInSight, type Layer } from '../scene.ts';
import { MEDIUM, THIN } from '../sketch.ts';

/** More routes than this make a fog, and take long to trace. */
const MOST_PATHS = 128;
/** Up to this many are drawn boldly, with their ends marked. */
const FEW_PATHS = 24;
const END_PIXELS = 2.5;
/** 2³² over the golden ratio, which spreads consecutive ids evenly (Knuth's multiplicative hash). */
const GOLDEN = 0x9e3779b1;

/** What is left of an agent's route, along the ground. None while it waits for one, as asking would start a search. */
export function routeOf(world: World, agent: number): GroundPoint[] {
  if (isAwaitingRoute(world, agent)) return [];
  const lift = world.components.NavAgent.pathHeightOffset[agent];
  const { points } = getCurrentNavigationPath(world, agent);
  return points.map(({ x, y, z }) => (world.up === 'z' ? { x, y, height: z - lift } : { x, y: z, height: y - lift }));
}

function isUnderWay(world: World, agent: number): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  return hidden.goal[agent] !== GOAL_NONE && status !== STATUS_FINISHED && status !== STATUS_INVALID;
}

/** Chosen by id, and in shares that are powers of two, so that the sample holds still as agents come and go. */
function sampleOf(agents: readonly number[]): readonly number[] {
  const halvings = Math.ceil(Math.log2(agents.length / MOST_PATHS));
  return halvings > 0 ? agents.filter((agent) => Math.clz32(Math.imul(agent, GOLDEN)) >= halvings) : agents;
}

export const pathsLayer: Layer = {
  name: 'paths',
  isOn: ({ settings }) => settings.paths,
  inputs: 'crowd',
  draw(sketch, scene) {
    const agents = sampleOf(agentsInSight(scene).filter((agent) => isUnderWay(scene.world, agent)));
    const areFew = agents.length <= FEW_PATHS;
    for (const agent of agents) {
      const points = routeOf(scene.world, agent);
      sketch.polyline(points, ink(debugPalette.path, areFew ? 0.6 : 0.28), areFew ? MEDIUM : THIN);
      if (areFew && points.length > 0)
        sketch.disc(points[points.length - 1], ink(debugPalette.path, 0.8), { pixels: END_PIXELS });
    }
  },
};
