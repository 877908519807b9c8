import type { ScenarioDefinition } from './schema.ts';

type FilePoint = ScenarioDefinition['exits'][string][number];

function mapValues<Value>(named: Record<string, Value>, change: (value: Value) => Value): Record<string, Value> {
  return Object.fromEntries(Object.entries(named).map(([name, value]) => [name, change(value)]));
}

/** A copy of a scenario in which every point has been through `move`. */
export function withPointsMoved(definition: ScenarioDefinition, move: (point: FilePoint) => FilePoint): ScenarioDefinition {
  const { map, exits, doors, speedAreas, groups, measurements } = definition;
  const all = (points: FilePoint[]): FilePoint[] => points.map((point) => move(point));
  return {
    ...definition,
    map: map && { ...map, walkable: map.walkable?.map(all), blocked: map.blocked.map(all), walls: map.walls.map(all) },
    exits: mapValues(exits, all),
    doors: mapValues(doors, (door) => ({ ...door, polygon: all(door.polygon) })),
    speedAreas: mapValues(speedAreas, (area) => ({ ...area, polygon: all(area.polygon) })),
    groups: groups.map(({ positions, spawn, target, targets, journey, ...rest }) => ({
      ...rest,
      positions: positions && all(positions),
      spawn: spawn && all(spawn),
      target: target && move(target),
      targets: targets && all(targets),
      journey: journey.map((stage) => ({
        ...stage,
        target: stage.target && move(stage.target),
        area: stage.area && all(stage.area),
      })),
    })),
    measurements: { ...measurements, lines: mapValues(measurements.lines, all), areas: mapValues(measurements.areas, all) },
  };
}
