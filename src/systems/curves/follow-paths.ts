import type { World } from '../../components/world.ts';

export function followPaths(_world: World, _dt: number): void {}
