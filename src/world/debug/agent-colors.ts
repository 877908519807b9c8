import { AgentStatus } from '../../components/nav-agent.ts';
import { NodeGroups } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { debugPalette, ink, sampleRamp } from './palette.ts';
import type { DebugSettings } from './settings.ts';

/** Every agent has a shade, from 0 to this, which a table turns into ink. */
export const LAST_SHADE = 255;

/** The shade of a speed goes with its square, which spares a root for each agent: the table takes the root instead. */
export function speedShade(vx: number, vy: number, maxSpeed: number): number {
  const shade = (LAST_SHADE * (vx * vx + vy * vy)) / (maxSpeed * maxSpeed + Number.MIN_VALUE);
  return shade < LAST_SHADE ? shade | 0 : LAST_SHADE;
}

function colorOfShade(mode: DebugSettings['agents'], shade: number): number {
  const { speed, groups, state, ungrouped } = debugPalette;
  if (mode === 'speed') return sampleRamp(speed, Math.sqrt(shade / LAST_SHADE));
  if (mode === 'group') return shade === LAST_SHADE ? ungrouped : groups[shade % groups.length];
  const names = Object.keys(state) as (keyof typeof state)[];
  return state[names.find((name) => AgentStatus[name] === shade) ?? 'invalid'];
}

/** The colours of agents under one choice of settings. */
export class AgentColors {
  /** By shade. */
  readonly inks: Int32Array;
  /** Shades by entity, unless they follow from speeds. */
  readonly shades: Uint8Array | undefined;
  private readonly world: World;
  private readonly settings: DebugSettings;
  private readonly groupNumbers = new Map<string, number>();
  private nextToReview = 0;

  constructor(world: World, settings: DebugSettings) {
    const mode = settings.agents;
    this.world = world;
    this.settings = settings;
    this.inks = Int32Array.from({ length: LAST_SHADE + 1 }, (_, shade) => ink(colorOfShade(mode, shade)));
    if (mode === 'state') this.shades = world.components.NavAgent.status;
    if (mode === 'group') this.shades = new Uint8Array(world.ecs.rows);
    this.reviewGroups(Infinity);
  }

  inkOf(agent: number): number {
    const { x, y } = this.world.ground.velocity;
    return this.inks[this.shades?.[agent] ?? speedShade(x[agent], y[agent], this.world.components.NavAgent.maxSpeed[agent])];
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
      shades[entity] = group >= 0 ? group % debugPalette.groups.length : LAST_SHADE;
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
