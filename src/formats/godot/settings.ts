import type { LevelWaySettings } from '../level-node.ts';
import type { Project } from './project.ts';
import type { Section } from './section.ts';

/** Stands for "any positive number" at the foot of a range. */
export const LEAST_POSITIVE = 0.001;
const MOST = 1e9;

/** A number that is brought into the range that Wayfolk takes, with a warning, since Godot accepts more. */
export function clamped(project: Project, node: Section, key: string, fallback: number, least = 0, most = MOST): number {
  const value = node.number(key, fallback);
  const result = Math.min(Math.max(value, least), most);
  if (result !== value) project.warn(node.originOf(key), `${key} is ${value}, which is out of range, so ${result} is used`);
  return result;
}

/** A mask of 32 layers, which is the first layer by default. */
export function mask(node: Section, key: string): number {
  return node.number(key, 1) >>> 0;
}

export function waySettings(project: Project, node: Section): LevelWaySettings {
  return {
    enabled: node.flag('enabled', true),
    navigationLayers: mask(node, 'navigation_layers'),
    enterCost: clamped(project, node, 'enter_cost', 0),
    travelCost: clamped(project, node, 'travel_cost', 1, LEAST_POSITIVE),
  };
}

/** The properties that are strings, finite numbers or booleans. */
export function plainValues(section: Section | undefined): Record<string, string | number | boolean> {
  const entries = [...(section?.properties ?? [])].map(([key, { value }]) => [key, value] as const);
  const plain = entries.filter(([, value]) => typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value));
  return Object.fromEntries(plain) as Record<string, string | number | boolean>;
}
