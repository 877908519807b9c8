// Who may use what, as navigation layers. Everything stays on the first layer, so that agents and queries with the default layers
// go everywhere. A group that is barred from something trades that layer for one of the floor's own, and those of what it may
// use.
import type { GroupDefinition, ScenarioDefinition } from '../file/definition.ts';

const LAYERS = { floor: 2 ** 27, stairs: 2 ** 28, escalators: 2 ** 29, lifts: 2 ** 30 } as const;

const hasBars = ({ barredFrom = [] }: GroupDefinition): boolean => barredFrom.length > 0;

export function layersOf(kind: keyof typeof LAYERS): number {
  return 1 + LAYERS[kind];
}

/** The layers of a storey's ground, from those that its file gives it. */
export function floorLayers({ groups }: ScenarioDefinition, own: number): number {
  return groups.some(hasBars) && own & 1 ? (own | LAYERS.floor) >>> 0 : own;
}

export function groupLayers(group: GroupDefinition, hasStoreys: boolean): number {
  const { agent, barredFrom = [] } = group;
  const own = agent.navigationLayers ?? 1;
  if (!hasStoreys || !hasBars(group) || !(own & 1)) return own;
  const barred = barredFrom.includes('stairs') ? [...barredFrom, 'escalators' as const] : barredFrom;
  const all = LAYERS.floor | LAYERS.stairs | LAYERS.escalators | LAYERS.lifts;
  return barred.reduce((layers, kind) => layers & ~LAYERS[kind], (own & ~1) | all) >>> 0;
}
