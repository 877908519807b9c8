import type { World } from '../../components/world.ts';

export function findNeighbors(_world: World, _dt: number): void {}
