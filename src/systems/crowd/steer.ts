import type { World } from '../../components/world.ts';

export function steer(_world: World, _dt: number): void {}
