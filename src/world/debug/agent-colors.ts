import { AgentStatus } from '../../components/nav-agent.ts';
import { NodeGroups } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { debugPalette, type Ink, ink, sampleRamp } from './palette.ts';
import type { DebugSettings } from './settings.ts';

const UNGROUPED = debugPalette.groups.length;
const SPEED_STEPS = 63;

function colorsOf(mode: DebugSettings['agents']): readonly number[] {
  const { speed, groups, state, ungrouped } = debugPalette;
  if (mode === 'speed') return speed;
  if (mode === 'group') return [...groups, ungrouped];
  const names = Object.keys(state) as (keyof typeof state)[];
  return names.sort((a, b) => AgentStatus[a] - AgentStatus[b]).map((name) => state[name]);
}

/** The colours of agents under one choice of settings. */
export class AgentColors {
  /** One for each shade or, without shades, the stops of the ramp of speeds. */
  readonly colors: readonly number[];
  /** By entity. */
  readonly shades: Uint8Array | undefined;
  private readonly inks: Int32Array;
  private readonly world: World;
  private readonly settings: DebugSettings;
  private readonly groupNumbers = new Map<string, number>();
  private nextToReview = 0;

  constructor(world: World, settings: DebugSettings) {
    const mode = settings.agents;
    this.world = world;
    this.settings = settings;
    this.colors = colorsOf(mode);
    if (mode === 'state') this.shades = world.components.NavAgent.status;
    if (mode === 'group') this.shades = new Uint8Array(world.ecs.rows);
    const ramp = Array.from({ length: SPEED_STEPS + 1 }, (_, step) => sampleRamp(this.colors, step / SPEED_STEPS));
    this.inks = Int32Array.from(this.shades ? this.colors : ramp, (color) => ink(color));
    this.reviewGroups(Infinity);
  }

  inkOf(agent: number): Ink {
    if (this.shades) return this.inks[this.shades[agent]];
    const { x, y } = this.world.ground.velocity;
    const share = Math.sqrt(x[agent] * x[agent] + y[agent] * y[agent]) / this.world.components.NavAgent.maxSpeed[agent];
    return this.inks[(SPEED_STEPS * Math.min(1, share) + 0.5) | 0];
  }

  /** Looks up the groups of at most `count` entities, going on from where the last call stopped. */
  reviewGroups(count: number): void {
    const { shades, world } = this;
    if (!shades || this.settings.agents !== 'group') return;
    const { groups } = this.settings;
    const { present } = world.stores.NavAgent;
    const named = recordsOf(world, NodeGroups);
    const end = Math.min(world.ecs.entityIndex.maxId + 1, shades.length);
    let entity = this.nextToReview;
    for (let left = Math.min(count, end); left > 0; left--, entity++) {
      if (entity >= end) entity = 0;
      if (!present[entity]) continue;
      const group = groups ? groups[entity] : this.numberOf(named.get(entity)?.[0]);
      shades[entity] = group >= 0 ? group % debugPalette.groups.length : UNGROUPED;
    }
    this.nextToReview = entity;
  }

  /** Groups are numbered as they are first met. No group is -1. */
  private numberOf(group: string | undefined): number {
    if (group === undefined) return -1;
    const number = this.groupNumbers.get(group) ?? this.groupNumbers.size;
    this.groupNumbers.set(group, number);
    return number;
  }
}
