import * as basis from '../../math/basis.ts';
import * as transform3d from '../../math/transform3d.ts';
import type { Transform3D, Vector3 } from '../../math/types.ts';
import type { ValuePath } from '../input/document.ts';
import type { GltfData } from './gltf-data.ts';
import type { GltfNode } from './gltf-schema.ts';

/** A node of the scene, with its global transform. */
export interface PlacedNode {
  index: number;
  node: GltfNode;
  transform: Transform3D;
}

function vectorAt(numbers: ArrayLike<number>, at: number): Vector3 {
  return { x: numbers[at], y: numbers[at + 1], z: numbers[at + 2] };
}

function compose(
  translation: ArrayLike<number> = [0, 0, 0],
  rotation: ArrayLike<number> = [0, 0, 0, 1],
  scale: ArrayLike<number> = [1, 1, 1],
): Transform3D {
  const turn = basis.fromQuaternion({ ...vectorAt(rotation, 0), w: rotation[3] });
  return transform3d.create(basis.multiply(turn, basis.fromScale(vectorAt(scale, 0))), vectorAt(translation, 0));
}

function localTransform({ matrix, translation, rotation, scale }: GltfNode): Transform3D {
  if (!matrix) return compose(translation, rotation, scale);
  return transform3d.create(basis.create(vectorAt(matrix, 0), vectorAt(matrix, 4), vectorAt(matrix, 8)), vectorAt(matrix, 12));
}

/** The roots of the scene to show. A file without scenes is a library of parts, and all of them are taken. */
function rootsOf(data: GltfData): number[] {
  const { scene = 0, scenes, nodes } = data.json;
  if (scenes.length > 0) return [...new Set(data.item('scenes', scene, ['scene']).nodes)];
  const children = new Set(nodes.flatMap((node) => node.children));
  return [...nodes.keys()].filter((index) => !children.has(index));
}

/** Every node of the scene, parents first. */
export function placeNodes(data: GltfData): PlacedNode[] {
  const placed: PlacedNode[] = [];
  const seen = new Set<number>();
  const place = (index: number, parent: Transform3D, from: ValuePath): void => {
    const node = data.item('nodes', index, from);
    if (seen.has(index)) throw data.error(from, `nodes[${index}] has two parents, or is its own ancestor`);
    seen.add(index);
    placed.push({ index, node, transform: transform3d.multiply(parent, localTransform(node)) });
  };
  for (const root of rootsOf(data)) place(root, transform3d.create(), ['scenes', data.json.scene ?? 0, 'nodes']);
  // The list grows as it is walked.
  for (const { index, node, transform } of placed) {
    for (const child of node.children) place(child, transform, ['nodes', index, 'children']);
  }
  return placed;
}

/** Where a node shows its mesh: once, or once for each of its GPU instances. */
export async function instancesOf(
  data: GltfData,
  { index, node, transform }: PlacedNode,
): Promise<{ count: number; at(instance: number): Transform3D }> {
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes;
  if (!attributes) return { count: 1, at: (): Transform3D => transform };
  const path = ['nodes', index, 'extensions'];
  const read = async (accessor: number | undefined, type: 'VEC3' | 'VEC4'): Promise<Float64Array | undefined> =>
    accessor === undefined ? undefined : data.readAccessor(accessor, type, path);
  const columns = [
    await read(attributes.TRANSLATION, 'VEC3'),
    await read(attributes.ROTATION, 'VEC4'),
    await read(attributes.SCALE, 'VEC3'),
  ];
  const widths = [3, 4, 3];
  const counts = new Set(columns.flatMap((column, which) => (column ? [column.length / widths[which]] : [])));
  if (counts.size > 1) throw data.error(path, 'the translations, rotations and scales of the instances differ in number');
  const at = (instance: number): Transform3D =>
    transform3d.multiply(transform, compose(...columns.map((column, which) => column?.subarray(instance * widths[which]))));
  return { count: [...counts][0] ?? 1, at };
}
