// What a user can see of the town through the public API. The facts of the version 1 snapshot were recorded when it was saved.
import * as wayfolk from '../../../src/index.ts';

export function readTownFacts(world: wayfolk.World) {
  const { Transform, Velocity, NavAgent, PathFollow, Obstacle, NavLink } = world.components;
  const named = (name: string) => wayfolk.getNode(world, world.root, name);
  const membersOf = (component: object) => [...wayfolk.getPresence(world, component)].flatMap((has, id) => (has ? [id] : []));
  const { distance } = wayfolk.getColumns(world, { name: 'Odometer', fields: { distance: 'f64' } });
  const columns = [
    Transform.x,
    Transform.y,
    Transform.z,
    Velocity.x,
    NavAgent.radius,
    NavAgent.targetX,
    NavAgent.model,
    distance,
  ];
  const facts = {
    time: world.time,
    stepCount: world.stepCount,
    agents: membersOf(NavAgent).map((id) => [
      id,
      wayfolk.getReference(world, id).generation,
      ...columns.map((values) => values[id]),
    ]),
    obstacles: membersOf(Obstacle).map((id) => [Transform.x[id], Obstacle.radius[id], Obstacle.carve[id]]),
    children: wayfolk.getChildren(world, world.root).map((id) => wayfolk.getName(world, id)),
    props: wayfolk.getNodesInGroup(world, 'props').map((id) => wayfolk.getPath(world, id)),
    languages: wayfolk.getMeta(world, named('Guide'), 'languages'),
    timeToBell: wayfolk.getTimeLeft(world, named('Bell')),
    tramProgress: PathFollow.progress[named('Tramway/Tram')],
    tramway: wayfolk.getCurve(world, named('Tramway'))?.points.map(({ position }) => [position.x, position.y]),
    ferryRuns: NavLink.enabled[named('Ferry')],
    editedTile: wayfolk.getCell(wayfolk.getTileMap(world, named('Garden')), 0, [4, 1])?.tile,
    floorArea: Math.round(wayfolk.getMapInfo(world).area),
  };
  return JSON.parse(JSON.stringify(facts));
}
