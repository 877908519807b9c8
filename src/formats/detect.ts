import { extensionOf } from './input/paths.ts';
import type { SourceFile } from './input/source.ts';
import { decodeText } from './input/text.ts';
import { FORMATS, type LevelFormat } from './options.ts';

const HEAD_BYTES = 16_384;
const LFS_POINTER = 'version https://git-lfs';
const LEADING_COMMENTS = /^(?:\s+|(?:\/\/|#|;|--).*|\/\*[\s\S]*?\*\/)*/;

const EXTENSIONS: Readonly<Record<LevelFormat, readonly string[]>> = {
  godot: ['tscn', 'tres', 'res', 'scn', 'escn'],
  tiled: ['tmx', 'tmj', 'tsx', 'tsj', 'tx', 'tj'],
  wkt: ['wkt', 'ewkt'],
  geojson: ['geojson'],
  obj: ['obj'],
  gltf: ['gltf', 'glb'],
  movingai: ['map'],
  polyanya: ['mesh'],
  wayfolk: [],
};

/** How a file of each format opens, after any comments. */
const OPENINGS: readonly (readonly [LevelFormat, RegExp])[] = [
  ['gltf', /^glTF/],
  ['godot', /^(?:RSRC|RSCC|\[gd_(?:scene|resource)\b)/],
  ['tiled', /^(?:<[?!][^>]*>\s*)*<(?:map|tileset|template)[\s>]/],
  ['polyanya', /^mesh\s+\d/i],
  ['movingai', /^(?:type\s+\w+\s+)?(?:height|width)\s+\d/i],
  [
    'wkt',
    /^"?(?:srid=\d+;\s*)?(?:(?:multi|curve)?(?:point|linestring|polygon|curve|surface)|geometrycollection|tin)[\szm]*(?:\(|empty)/i,
  ],
  ['obj', /^(?:v[nt]?\s+[-+.\d]|(?:mtllib|usemtl|[ogs])\s[\s\S]*\nv\s+[-+.\d])/],
];

/** What marks each JSON format. Keys come in any order, so the whole text is searched. */
const JSON_MARKS: readonly (readonly [LevelFormat, RegExp])[] = [
  ['wayfolk', /"format"\s*:\s*"wayfolk-mesh"/],
  ['tiled', /"(?:tilewidth|tiledversion)"\s*:|"type"\s*:\s*"template"/],
  ['geojson', /"type"\s*:\s*"(?:Feature|FeatureCollection|GeometryCollection|(?:Multi)?(?:Point|LineString|Polygon))"/i],
  ['gltf', /"asset"\s*:\s*\{/],
];

function headOf(file: SourceFile): string {
  const head = file.bytes.subarray(0, HEAD_BYTES);
  return decodeText(head).replace(LEADING_COMMENTS, '');
}

/** Whether the file opens as a JSON object does, or a list or a sequence of them. */
export function isJson(file: SourceFile): boolean {
  return /^(?:\[\s*|\p{Cc})?\{/u.test(headOf(file));
}

/** What a file of no known format seems to be, for the message that refuses it. */
export function describeUnknown(file: SourceFile): string {
  const [head, text] = [headOf(file), isJson(file) ? decodeText(file.bytes) : ''];
  if (/"groups"\s*:/.test(text)) return 'this is a scenario and not a level: "wayfolk run" takes it';
  if (/"type"\s*:\s*"Topology"/.test(text)) return 'this is TopoJSON: convert it to GeoJSON';
  if (/^version\s+\d/.test(head)) return 'this is a list of benchmark queries: open the map that it is for';
  if (head.startsWith(LFS_POINTER)) return 'this is a Git LFS pointer: run "git lfs pull" to get the file itself';
  return `the format is not one of ${FORMATS.join(', ')}`;
}

/** The format that the content shows, or else the one that the extension names. */
export function detectFormat(file: SourceFile): LevelFormat | undefined {
  const [marks, text] = isJson(file) ? [JSON_MARKS, decodeText(file.bytes)] : [OPENINGS, headOf(file)];
  if (text.startsWith(LFS_POINTER)) return undefined;
  const byContent = marks.filter(([, mark]) => mark.test(text)).map(([format]) => format);
  const extension = extensionOf(file.name);
  const byName = (Object.keys(EXTENSIONS) as LevelFormat[]).find((format) => EXTENSIONS[format].includes(extension));
  return byName && byContent.includes(byName) ? byName : (byContent[0] ?? byName);
}
