import type { World } from '../../components/world.ts';

export function moveObstacles(_world: World, _dt: number): void {}
