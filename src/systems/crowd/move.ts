import type { World } from '../../components/world.ts';

export function move(_world: World, _dt: number): void {}
