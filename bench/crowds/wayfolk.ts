import { AgentStatus, addAgents, addObstacle, addRegion, createWorld, step, type World } from '../../src/index.ts';
import { mean } from '../measure.ts';
import type { Contender } from './contender.ts';
import type { Scene, Spot } from './scenes.ts';

/** Room for the floor and whatever a benchmark adds. */
const SPARE_ENTITIES = 16;
const MAX_PLANNING_STEPS = 5000;

export interface WayfolkCrowd extends Contender {
  readonly world: World;
  readonly agents: readonly number[];
  /** How many agents wait for a route. */
  countPlanning(): number;
}

export function wayfolkCrowd(scene: Scene, name = 'Wayfolk'): WayfolkCrowd {
  const { agent, positions, targets, floor, timeStep, kinds = [{}], discs = [] } = scene;
  const world = createWorld({ capacity: positions.length + discs.length + SPARE_ENTITIES });
  if (floor) addRegion(world, floor);
  for (const disc of discs) addObstacle(world, disc);
  const agents = kinds.flatMap((kind, turn) => {
    const isDealt = (_: Spot, index: number): boolean => index % kinds.length === turn;
    return addAgents(world, { ...agent, ...kind, positions: positions.filter(isDealt), targets: targets.filter(isDealt) });
  });
  const { Velocity, NavAgent } = world.components;
  return {
    name,
    world,
    agents,
    run: () => step(world, timeStep),
    meanSpeed: () => mean(agents.map((entity) => Math.hypot(Velocity.x[entity], Velocity.y[entity]))),
    countPlanning: () => agents.reduce((sum, entity) => sum + Number(NavAgent.status[entity] === AgentStatus.planning), 0),
  };
}

/** Runs until everyone has a route, and then some steps more, by which the crowd is in motion and the code is compiled. */
export function warmUp(crowd: WayfolkCrowd, steps = 30): WayfolkCrowd {
  const isSettled = (): boolean => crowd.countPlanning() <= crowd.agents.length / 1000;
  crowd.run();
  for (let done = 0; done < MAX_PLANNING_STEPS && !isSettled(); done++) crowd.run();
  for (let done = 0; done < steps; done++) crowd.run();
  return crowd;
}
