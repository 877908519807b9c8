import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { type Copy, copySurface } from '../../kernel/geometry-copies.ts';
import { type Exit, type ExitGoal, findExitGoals } from '../../navigation/search/exit-goals.ts';
import { Navigator } from '../../navigation/search/navigator.ts';
import type { Surface } from '../../navigation/surface.ts';
import { sizeClassOf, surfaceOf } from '../maps/surfaces.ts';
import { terrainOf } from './terrains.ts';

/** What all the agents of one size on one map stand on. Their polygons and corridors are numbered by its surface. */
export class Stage {
  readonly map: number;
  readonly radius: number;
  agentCount = 0;
  /** Undefined in free space. It follows the map only when a step begins. */
  surface: Surface | undefined;
  private copy: Copy = { address: 0, bytes: 0 };
  private navigators = new Map<number, Navigator>();
  private goalsByExits = new WeakMap<readonly Exit[], ExitGoal[]>();

  constructor(map: number, radius: number) {
    this.map = map;
    this.radius = radius;
  }

  /** Where the kernel's copy of the surface lies, or 0. */
  get address(): number {
    return this.copy.address;
  }

  /** The surface that the map has now. */
  latest(world: World): Surface | undefined {
    return this.map === NO_MAP ? undefined : surfaceOf(world, this.map, this.radius);
  }

  adopt(world: World, surface: Surface | undefined): void {
    const copy = surface ? copySurface(world.ecs.arena, surface) : { address: 0, bytes: 0 };
    world.ecs.arena.release(this.copy.address, this.copy.bytes);
    this.copy = copy;
    this.surface = surface;
    this.navigators = new Map();
    this.goalsByExits = new WeakMap();
  }

  /** The planner's own searches, which queries never disturb. The stage must have a surface. */
  navigator(world: World, layers: number): Navigator {
    let navigator = this.navigators.get(layers);
    if (!navigator) {
      navigator = new Navigator(terrainOf(world, this.surface as Surface, layers));
      this.navigators.set(layers, navigator);
    }
    return navigator;
  }

  exitGoals(exits: readonly Exit[]): ExitGoal[] {
    const goals = this.goalsByExits.get(exits) ?? findExitGoals(this.surface as Surface, exits);
    this.goalsByExits.set(exits, goals);
    return goals;
  }
}

/** The map of agents that fly or swim, which ignore meshes. */
const NO_MAP = 0;

interface SavedStage {
  readonly number: number;
  readonly map: number;
  readonly radius: number;
  readonly agentCount: number;
  /** Present if the map has been edited since the last step, and so can no longer give the surface that the agents stand on. */
  readonly outdated?: { readonly surface: Surface | undefined };
}

function saveStages(stages: Map<number, Stage>, world: World): SavedStage[] {
  return Array.from(stages, ([number, stage]) => {
    const { map, radius, agentCount, surface } = stage;
    if (surface === stage.latest(world)) return { number, map, radius, agentCount };
    // Nothing asks an outdated surface's index, and it is not plain data.
    const plain = surface && ({ ...surface, index: { bounds: { ...surface.index.bounds } } } as Surface);
    return { number, map, radius, agentCount, outdated: { surface: plain } };
  });
}

function loadStages(saved: unknown, world: World): Map<number, Stage> {
  const stages = new Map<number, Stage>();
  for (const { number, map, radius, agentCount, outdated } of saved as SavedStage[]) {
    const stage = new Stage(map, radius);
    stage.agentCount = agentCount;
    stage.adopt(world, outdated ? outdated.surface : stage.latest(world));
    stages.set(number, stage);
  }
  const { hidden } = world.stores.NavAgent;
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    hidden.surface[agent] = stages.get(hidden.stage[agent])?.address ?? 0;
  });
  return stages;
}

/** The stages in use, by number. */
export const Stages: Resource<Map<number, Stage>, World> = {
  name: 'stages',
  role: 'plan',
  create: () => new Map(),
  save: saveStages,
  load: loadStages,
  dispose(stages, world) {
    for (const stage of stages.values()) stage.adopt(world, undefined);
  },
};

/** The stage that an agent stands on, if it has been placed. */
export function stageOf(world: World, agent: number): Stage | undefined {
  return use(world, Stages).get(world.stores.NavAgent.hidden.stage[agent]);
}

/** Puts an agent that is on no stage on the one for its map and size. */
export function joinStage(world: World, agent: number): Stage {
  const { columns, hidden } = world.stores.NavAgent;
  const map = columns.use3DAvoidance[agent] ? NO_MAP : columns.map[agent];
  const number = findStage(world, map, map === NO_MAP ? 0 : sizeClassOf(world, map, columns.radius[agent]));
  const stage = use(world, Stages).get(number) as Stage;
  hidden.stage[agent] = number;
  stage.agentCount++;
  return stage;
}

export function leaveStage(world: World, agent: number): void {
  const stage = stageOf(world, agent);
  if (stage) stage.agentCount--;
  world.stores.NavAgent.hidden.stage[agent] = 0;
}

function findStage(world: World, map: number, radius: number): number {
  const stages = use(world, Stages);
  for (const [number, stage] of stages) if (stage.map === map && stage.radius === radius) return number;
  let number = 1;
  while (stages.has(number)) number++;
  const stage = new Stage(map, radius);
  stage.adopt(world, stage.latest(world));
  stages.set(number, stage);
  return number;
}
