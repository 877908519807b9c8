import { describeValue } from '../../errors.ts';
import type { Vector2 } from '../../math/types.ts';
import type { BlockingProperty } from '../blocking-property.ts';
import type { ReadContext } from '../input/context.ts';
import type { ValuePath } from '../input/document.ts';
import { NamedLayers } from '../layers.ts';
import type { TiledFile } from './files.ts';
import type { TiledLayer } from './schema.ts';
import { withClass } from './tile-art.ts';

/** A layer of tiles or objects, with what the groups around it add. */
export interface FlatLayer {
  layer: TiledLayer;
  path: ValuePath;
  /** `Group/Layer` */
  fullName: string;
  offset: Vector2;
  visible: boolean;
  modulate: number[];
  blocks: boolean;
}

type Inherited = Omit<FlatLayer, 'layer'>;

/** Red, green, blue and alpha from `#RRGGBB` or `#AARRGGBB`, and the opacity. */
function tintOf({ tintcolor, opacity }: TiledLayer): number[] {
  const digits = /^#((?:[\da-f]{2}){3,4})$/i.exec(String(tintcolor))?.[1].padStart(8, 'f') ?? 'ffffffff';
  const [alpha, ...color] = [0, 2, 4, 6].map((at) => Number.parseInt(digits.slice(at, at + 2), 16) / 255);
  return [...color, alpha * Math.min(Math.max(opacity, 0), 1)];
}

function namesOf(layers: readonly TiledLayer[], around = ''): string[] {
  return layers.flatMap(({ name, layers: inner = [] }) => [name, around + name, ...namesOf(inner, `${around}${name}/`)]);
}

/**
 * The layers of a map from the bottom up, out of their groups. A name or a property that the user gave marks those that block.
 */
export function flattenLayers(
  file: TiledFile,
  context: ReadContext,
  layers: readonly TiledLayer[],
  property: BlockingProperty | undefined,
): FlatLayer[] {
  const { as, blockingLayers = [] } = context.options;
  const named = new NamedLayers(blockingLayers, namesOf(layers));
  const visit = (layer: TiledLayer, index: number, around: Inherited): FlatLayer[] => {
    const fullName = around.path.length === 0 ? layer.name : `${around.fullName}/${layer.name}`;
    const isNamed = named.matches(layer.name, fullName);
    const own: Inherited = {
      path: [...around.path, 'layers', index],
      fullName,
      offset: { x: around.offset.x + layer.offsetx, y: around.offset.y + layer.offsety },
      visible: around.visible && layer.visible,
      modulate: tintOf(layer).map((channel, at) => channel * around.modulate[at]),
      blocks: property?.matches(withClass(layer.class ?? '', layer.properties)) || isNamed || around.blocks,
    };
    if (layer.type === 'group') return (layer.layers ?? []).flatMap((inner, at) => visit(inner, at, own));
    if (layer.type === 'tilelayer' || layer.type === 'objectgroup') return [{ layer, ...own }];
    const what = layer.type === 'imagelayer' ? 'image' : describeValue(layer.type);
    context.warn(file.name, () => file.document.placeOf(own.path), `skipped the ${what} layer "${fullName}"`);
    return [];
  };
  const blocks = as === 'obstacles' && blockingLayers.length === 0 && !property;
  const top = { path: [], fullName: '', offset: { x: 0, y: 0 }, visible: true, modulate: [1, 1, 1, 1], blocks };
  const flat = layers.flatMap((layer, index) => visit(layer, index, top));
  named.checkFound(file.name);
  return flat;
}
