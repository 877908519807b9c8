import type { Vector2, Vector3 } from '../../math/types.ts';
import type { LevelLink, LevelNodeRole, LevelRegion } from '../level-node.ts';
import { readObstacle } from './bodies.ts';
import { readCurve, readFollower } from './curves.ts';
import { type Ground, readGround } from './meshes.ts';
import { type Dimension, kindOf } from './node-types.ts';
import { applyShear, type Placement, readVector } from './placement.ts';
import type { Project } from './project.ts';
import type { SceneNode } from './scene-tree.ts';
import type { Section } from './section.ts';
import { waySettings } from './settings.ts';

/** What the nodes of one scene share while they are read. */
export interface SceneReading {
  readonly project: Project;
  readonly dimension: Dimension;
  readonly grounds: Map<Section, Ground>;
}

/** The region, link, obstacle, path or follower that a node is. Agents and tiles depend on other nodes, and are read later. */
export function readRole(node: SceneNode, placement: Placement, reading: SceneReading): LevelNodeRole {
  const { project, dimension } = reading;
  const { section } = node;
  switch (kindOf(section)) {
    case 'region':
      return { region: readRegion(node, placement, reading) };
    case 'link':
      return { link: readLink(section, placement, reading) };
    case 'obstacle':
      return { obstacle: readObstacle(node, placement, dimension, project) };
    case 'follower':
      return { follower: readFollower(node, dimension, project) };
    case 'path': {
      const curve = project.resource(section, 'curve', dimension === 3 ? /^Curve3D$/ : /^Curve2D$/);
      const path = curve && readCurve(curve, project, (point) => applyShear(placement, point));
      project.spend(section.origin, [path?.points ?? []]);
      return { path };
    }
    default:
      return {};
  }
}

/** Counts what a region's resource holds. */
export function countGround(resource: Section, { mesh, floor }: Ground, project: Project): void {
  const rings = mesh?.polygons ?? [...(floor?.walkable ?? []), ...(floor?.blocked ?? [])];
  project.spend(resource.origin, rings);
  project.count('vertices', mesh?.vertices.length ?? 0);
  project.count('polygons', resource.list('polygons').length);
  if (resource.type === 'NavigationPolygon') project.count('outlines', resource.list('outlines').length);
}

function readRegion({ section, name }: SceneNode, placement: Placement, reading: SceneReading): LevelRegion | undefined {
  const { project, dimension, grounds } = reading;
  const key = section.nameOf(...(dimension === 3 ? ['navigation_mesh', 'navmesh'] : ['navigation_polygon', 'navpoly']));
  if (!section.has(key)) project.warn(section.origin, `the region "${name}" has no ${key}`);
  const resource = project.resource(section, key, dimension === 3 ? /^NavigationMesh$/ : /^NavigationPolygon$/);
  if (!resource) return undefined;
  const ground = grounds.get(resource) ?? readGround(resource, project);
  grounds.set(resource, ground);
  countGround(resource, ground, project);
  if (!ground.mesh && !ground.floor) return undefined;
  const settings = { ...waySettings(project, section), useEdgeConnections: section.flag('use_edge_connections', true) };
  return { ...(placement.shear ? shearGround(ground, placement, reading) : ground), ...settings };
}

function shearGround({ mesh, floor }: Ground, placement: Placement, { dimension, project }: SceneReading): Ground {
  const shear = (point: Vector3): Vector3 => applyShear(placement, point);
  if (mesh) project.spend({ file: project.fileName, place: undefined }, [mesh.vertices]);
  if (!floor) return { mesh: mesh && { ...mesh, vertices: mesh.vertices.map(shear) } };
  const shearFlat = ({ x, y }: Vector2): Vector2 => {
    const point = shear(dimension === 3 ? { x, y: 0, z: y } : { x, y, z: 0 });
    return { x: point.x, y: dimension === 3 ? point.z : point.y };
  };
  const shearAll = (rings: readonly Vector2[][]): Vector2[][] => rings.map((ring) => ring.map(shearFlat));
  return { floor: { walkable: shearAll(floor.walkable), blocked: shearAll(floor.blocked), walls: [] } };
}

function readLink(link: Section, placement: Placement, { project, dimension }: SceneReading): LevelLink {
  const end = (which: string): Vector3 =>
    applyShear(placement, readVector(link, link.nameOf(`${which}_position`, `${which}_location`), dimension));
  const bidirectional = link.flag('bidirectional', true);
  return { ...waySettings(project, link), startPosition: end('start'), endPosition: end('end'), bidirectional };
}
