import type { World } from '../../components/world.ts';

export function propagateFromAgents(_world: World, _dt: number): void {}
