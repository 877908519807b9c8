import type { World } from '../../components/world.ts';

export function processNodes(_world: World, _dt: number): void {}
