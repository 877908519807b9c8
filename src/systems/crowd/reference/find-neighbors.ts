// The readable counterpart of the kernel's search: an R-tree, built anew at every step.
import RBush from 'rbush';
import type { World } from '../../../components/world.ts';
import type { Bounds } from '../../../math/ring.ts';
import { writeNeighbors } from '../neighbor-lists.ts';
import { type Body, heeds, listBodies } from './bodies.ts';

interface Item extends Bounds {
  readonly body: Body;
}

function boxAround({ position: { x, y } }: Body, reach: number): Bounds {
  return { minX: x - reach, minY: y - reach, maxX: x + reach, maxY: y + reach };
}

function squaredDistance(a: Body, b: Body): number {
  const [x, y] = [b.position.x - a.position.x, b.position.y - a.position.y];
  const up = a.isFlying ? b.bottom - a.bottom : 0;
  return x * x + y * y + up * up;
}

export function findNeighborsByTree(world: World): void {
  const { neighborDistance, maxNeighbors } = world.components.NavAgent;
  const bodies = listBodies(world);
  const tree = new RBush<Item>().load(bodies.map((body) => ({ ...boxAround(body, 0), body })));
  for (const body of bodies) {
    if (!body.isAgent) continue;
    const range = neighborDistance[body.entity];
    const nearest = tree
      .search(boxAround(body, range))
      .filter((item) => item.body !== body && heeds(body, item.body))
      .map((item) => ({ entity: item.body.entity, squared: squaredDistance(body, item.body) }))
      .filter(({ squared }) => squared < range * range)
      .sort((a, b) => a.squared - b.squared || a.entity - b.entity)
      .slice(0, maxNeighbors[body.entity]);
    writeNeighbors(
      world,
      body.entity,
      nearest.map(({ entity }) => entity),
    );
  }
}
