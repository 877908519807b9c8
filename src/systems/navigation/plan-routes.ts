import type { World } from '../../components/world.ts';

export function planRoutes(_world: World, _dt: number): void {}
