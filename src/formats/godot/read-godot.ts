import type { ReadContext } from '../input/context.ts';
import { baseName } from '../input/paths.ts';
import type { SourceFile } from '../input/source.ts';
import type { LevelContent } from '../level.ts';
import type { GodotFile } from './godot-file.ts';
import { readGround } from './meshes.ts';
import { Project } from './project.ts';
import { countGround } from './roles.ts';
import { readScene } from './scene.ts';
import { Section } from './section.ts';
import { readLoneTileSet } from './tile-maps.ts';

/** Reads a scene or a resource of Godot 3 or 4, as text or binary. */
export async function readGodot(source: SourceFile, context: ReadContext): Promise<LevelContent> {
  const project = new Project(source, context);
  const content = readContent(await project.load(), project);
  return { ...content, counts: project.counts };
}

function readContent(file: GodotFile, project: Project): LevelContent {
  const { resource } = file;
  switch (resource.type) {
    case 'PackedScene':
      return readScene(file, project);
    case 'NavigationPolygon':
    case 'NavigationMesh': {
      const ground = readGround(resource, project);
      countGround(resource, ground, project);
      return { ...ground, up: resource.type === 'NavigationMesh' ? 'y' : 'z' };
    }
    case 'Curve2D':
    case 'Curve3D':
      return readScene(sceneOfCurve(file), project);
    case 'TileSet':
      return { tileMap: readLoneTileSet(resource, project) };
    default:
      project.warn(resource.origin, `a ${resource.type || 'resource without a type'} holds nothing for navigation`);
      return {};
  }
}

/** A scene of one path, named after the file. */
function sceneOfCurve(file: GodotFile): GodotFile {
  const { type, origin } = file.resource;
  const section = new Section(type.replace('Curve', 'Path'), origin, new Map([['curve', { ...origin, value: file.resource }]]));
  const name = baseName(file.name).split('.')[0] || section.type;
  return { ...file, nodes: [{ name, parent: undefined, index: undefined, groups: [], instance: undefined, section }] };
}
