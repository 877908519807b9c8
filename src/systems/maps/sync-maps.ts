import type { World } from '../../components/world.ts';

export function syncMaps(_world: World, _dt: number): void {}
