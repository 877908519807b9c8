import type { Section } from './section.ts';

/** What a node of some class does for navigation. */
export type NodeKind = 'region' | 'link' | 'obstacle' | 'agent' | 'path' | 'follower' | 'tiles' | 'marker';

export type Dimension = 2 | 3;

/** By kind: the classes in 2D and those in 3D, of both releases. */
const CLASSES: Readonly<Record<NodeKind, readonly [string[], string[]]>> = {
  region: [
    ['NavigationRegion2D', 'NavigationPolygonInstance'],
    ['NavigationRegion3D', 'NavigationMeshInstance'],
  ],
  link: [['NavigationLink2D'], ['NavigationLink3D']],
  obstacle: [['NavigationObstacle2D'], ['NavigationObstacle3D', 'NavigationObstacle']],
  agent: [['NavigationAgent2D'], ['NavigationAgent3D', 'NavigationAgent']],
  path: [['Path2D'], ['Path3D', 'Path']],
  follower: [['PathFollow2D'], ['PathFollow3D', 'PathFollow', 'OrientedPathFollow']],
  tiles: [['TileMap', 'TileMapLayer'], []],
  marker: [
    ['Marker2D', 'Position2D'],
    ['Marker3D', 'Position3D'],
  ],
};

const BY_CLASS = new Map(
  Object.entries(CLASSES).flatMap(([kind, lists]) =>
    lists.flatMap((names, at) =>
      names.map((name) => [name, { kind: kind as NodeKind, dimension: (2 + at) as Dimension }] as const),
    ),
  ),
);

/** Classes with no transform of their own. Their children are placed from the origin, not from the nodes above. */
const PLACELESS = new RegExp(
  '^(?:Node|Timer|Tween|Animation(?:Player|Tree)|AudioStreamPlayer|WorldEnvironment|HTTPRequest|ResourcePreloader' +
    '|(?:Sub)?Viewport|Window|Multiplayer\\w+|NavigationAgent\\w*)$',
);
const GODOT_3_SPATIAL = /^(?:Spatial|Navigation|GridMap|Camera|Area|MeshInstance|CollisionShape|(?:Static|Kinematic|Rigid)Body)$/;
const VECTORS_OF_PLACE = ['transform', 'position', 'translation', 'scale'];
const TRANSFORM_3D_NUMBERS = 12;

export function kindOf({ type }: Section): NodeKind | undefined {
  return BY_CLASS.get(type)?.kind;
}

export function isPlaceless(node: Section): boolean {
  if (node.type !== '') return PLACELESS.test(node.type);
  // Its scene is missing, so its class is unknown. If these are no vectors, they are a script's own variables.
  return VECTORS_OF_PLACE.some((key) => node.has(key) && !(node.value(key) instanceof Float64Array));
}

/** Whether the node belongs to the plane or to space, if its class or its transform shows it. */
export function dimensionOf(node: Section): Dimension | undefined {
  const known = BY_CLASS.get(node.type);
  if (known) return known.dimension;
  if (node.type.endsWith('3D') || GODOT_3_SPATIAL.test(node.type)) return 3;
  if (node.type.endsWith('2D') || node.type === 'CanvasLayer') return 2;
  const placing = node.value(node.nameOf(...VECTORS_OF_PLACE, 'rotation', 'rotation_degrees', 'offset_left', 'margin_left'));
  if (!(placing instanceof Float64Array)) return typeof placing === 'number' ? 2 : undefined;
  return placing.length === TRANSFORM_3D_NUMBERS || placing.length === 3 ? 3 : 2;
}

/**
 * A scene may mix the two, as a 3D level with a 2D menu does. Its regions decide, then its other navigation nodes, then the rest.
 */
export function dimensionOfScene(nodes: readonly Section[]): Dimension {
  const withGround = nodes.filter((node) => kindOf(node) === 'region' || kindOf(node) === 'tiles');
  for (const deciding of [withGround, nodes.filter(kindOf), nodes]) {
    const dimensions = new Set(deciding.map(dimensionOf));
    if (dimensions.has(3)) return 3;
    if (dimensions.has(2)) return 2;
  }
  return 2;
}
