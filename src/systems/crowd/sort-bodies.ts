import type { World } from '../../components/world.ts';

export function sortBodies(_world: World, _dt: number): void {}
