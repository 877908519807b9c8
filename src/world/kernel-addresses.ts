import type { GroundColumns } from '../components/ground.ts';
import type { Stores } from '../components/world.ts';
import type { Column } from '../ecs/field.ts';
import type { Addresses } from '../kernel/instance.ts';
import type { UpAxis } from '../math/point.ts';

/** Tells the kernel where the columns are, under the names that assembly/data/columns.ts declares. */
export function kernelAddresses({ Transform, NavAgent, Obstacle }: Stores, ground: GroundColumns, up: UpAxis): Addresses {
  const { qx, qy, qz, qw } = Transform.columns;
  const groups: Record<string, Readonly<Record<string, Column>>> = {
    Position: { ...ground.position },
    Velocity: { ...ground.velocity },
    Wanted: { ...ground.wanted },
    Target: { ...ground.target },
    Rotation: { aboutX: qx, aboutY: up === 'z' ? qy : qz, aboutUp: up === 'z' ? qz : qy, real: qw },
    Process: Transform.hidden,
    NavAgent: { ...NavAgent.columns, ...NavAgent.hidden, present: NavAgent.present },
    Obstacle: { ...Obstacle.columns, ...Obstacle.hidden, present: Obstacle.present },
  };
  return Object.fromEntries(
    Object.entries(groups).flatMap(([group, columns]) =>
      Object.entries(columns).map(([name, column]) => [`${group}.${name}`, column.byteOffset]),
    ),
  );
}
