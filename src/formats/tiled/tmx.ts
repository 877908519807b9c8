import type { XmlElement } from '@rgrove/parse-xml';
import type { ParsedDocument, ValuePath } from '../input/document.ts';
import type { Place, SourceFile } from '../input/source.ts';
import { parseCoordinate } from '../input/words.ts';
import { childrenOf, parseXml } from '../input/xml.ts';

type Fields = Record<string, unknown>;

/** The attributes that hold text. Any other is a number if it looks like one. */
const TEXT_ATTRIBUTES = ['name', 'type', 'class', 'source', 'template', 'version', 'tiledversion', 'value'];
const LAYER_TYPES = new Map([
  ['layer', 'tilelayer'],
  ['objectgroup', 'objectgroup'],
  ['imagelayer', 'imagelayer'],
  ['group', 'group'],
]);
const SHAPE_MARKS = ['ellipse', 'capsule', 'point'];

function toNumber(text: string): number | string {
  return parseCoordinate(text.trim()) ?? text;
}

function readPropertyValue(property: XmlElement): unknown {
  const { type, value = property.text } = property.attributes;
  if (type === 'class') return Object.fromEntries(readProperties(property).map(({ name, value }) => [name, value]));
  if (type === 'list') return childrenOf(property, 'item').map(readPropertyValue);
  if (type === 'bool') return /^(?:true|1)$/i.test(value);
  return type === 'int' || type === 'float' || type === 'object' ? toNumber(value) : value;
}

function readProperties(owner: XmlElement): { name: string; value: unknown }[] {
  return childrenOf(owner, 'properties')
    .flatMap((list) => childrenOf(list, 'property'))
    .map((property) => ({ name: property.attributes.name ?? '', value: readPropertyValue(property) }));
}

function readPoints(shape: XmlElement | undefined): Fields[] | undefined {
  if (!shape) return undefined;
  const pairs = (shape.attributes.points ?? '').split(/\s+/).filter(Boolean);
  return pairs.map((pair) => pair.split(',').map(toNumber)).map(([x, y]) => ({ x, y }));
}

/** Turns Tiled's XML elements into the values that its JSON format has, and remembers where each came from. */
class Converter {
  readonly sources = new WeakMap<object, XmlElement>();

  root(element: XmlElement): Fields {
    if (element.name === 'tileset') return Object.assign(this.#tileset(element), { type: 'tileset' });
    const tilesets = childrenOf(element, 'tileset').map((tileset) => this.#tileset(tileset));
    if (element.name !== 'template')
      return this.#fields(element, { type: element.name, tilesets, layers: this.#layers(element) });
    const [object] = childrenOf(element, 'object').map((child) => this.#object(child));
    return this.#fields(element, { type: 'template', tileset: tilesets[0], object });
  }

  #fields(element: XmlElement, more: Fields = {}): Fields {
    const attributes = Object.entries(element.attributes).map(([key, text]) => [
      key,
      TEXT_ATTRIBUTES.includes(key) ? text : toNumber(text),
    ]);
    const given = Object.entries(more).filter(([, value]) => value !== undefined);
    const fields = Object.fromEntries([...attributes, ['properties', readProperties(element)], ...given]);
    this.sources.set(fields, element);
    return fields;
  }

  #child(parent: XmlElement, name: string): Fields | undefined {
    const [child] = childrenOf(parent, name);
    return child && this.#fields(child);
  }

  #image(owner: XmlElement): Fields {
    const image = this.#child(owner, 'image');
    return { image: image?.source, imagewidth: image?.width, imageheight: image?.height };
  }

  #tileset(element: XmlElement): Fields {
    const tiles = childrenOf(element, 'tile').map((tile) => {
      const [objectgroup] = childrenOf(tile, 'objectgroup').map((group) => this.#layer(group));
      return this.#fields(tile, { ...this.#image(tile), objectgroup });
    });
    const [tileoffset, grid] = [this.#child(element, 'tileoffset'), this.#child(element, 'grid')];
    return this.#fields(element, { ...this.#image(element), tileoffset, grid, tiles });
  }

  #layers(parent: XmlElement): Fields[] {
    return childrenOf(parent)
      .filter((child) => LAYER_TYPES.has(child.name))
      .map((layer) => this.#layer(layer));
  }

  #layer(element: XmlElement): Fields {
    const [data] = childrenOf(element, 'data');
    const chunks = childrenOf(data, 'chunk').map((chunk) => this.#fields(chunk, { data: this.#cells(chunk, data) }));
    return this.#fields(element, {
      type: LAYER_TYPES.get(element.name),
      layers: this.#layers(element),
      objects: childrenOf(element, 'object').map((object) => this.#object(object)),
      encoding: data?.attributes.encoding,
      compression: data?.attributes.compression,
      ...(chunks.length > 0 ? { chunks } : { data: data && this.#cells(data, data) }),
    });
  }

  #cells(holder: XmlElement, data: XmlElement): unknown {
    return data.attributes.encoding
      ? holder.text
      : childrenOf(holder, 'tile').map((tile) => toNumber(tile.attributes.gid ?? '0'));
  }

  #object(element: XmlElement): Fields {
    const marks = SHAPE_MARKS.filter((mark) => childrenOf(element, mark).length > 0);
    const [text] = childrenOf(element, 'text');
    return this.#fields(element, {
      ...Object.fromEntries(marks.map((mark) => [mark, true])),
      polygon: readPoints(childrenOf(element, 'polygon')[0]),
      polyline: readPoints(childrenOf(element, 'polyline')[0]),
      text: text && { text: text.text },
    });
  }
}

/** A `.tmx`, `.tsx` or `.tx` file as if it had been saved as JSON, so that one reader serves both. */
export function parseTmx(file: SourceFile): ParsedDocument {
  const xml = parseXml(file);
  const converter = new Converter();
  const value = converter.root(xml.root);
  const placeOf = (path: ValuePath): Place => {
    let [inner, element]: [unknown, XmlElement] = [value, xml.root];
    for (const key of path) {
      inner = Object(inner)[key];
      element = converter.sources.get(Object(inner)) ?? element;
    }
    return xml.placeOf(element);
  };
  return { fileName: file.name, value, placeOf };
}
