import { describeValue } from '../../errors.ts';
import type { ReadContext } from '../input/context.ts';
import { fileError, limitError, type SourceFile } from '../input/source.ts';
import { decodeText } from '../input/text.ts';
import { parseCoordinate } from '../input/words.ts';
import type { LevelContent } from '../level.ts';
import { FILE_LIMITS } from '../limits.ts';
import { type Model, modelToLevel } from './model.ts';

/** Statements that say only how the surface looks. */
const APPEARANCE = new Set(['vt', 'vn', 'vp', 's', 'mg', 'mtllib', 'usemtl', 'maplib', 'usemap']);

interface Statement {
  line: number;
  keyword: string;
  words: string[];
}

function* statementsOf(text: string): Generator<Statement> {
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    const pieces = [lines[index].split('#', 1)[0].trim()];
    while (pieces[pieces.length - 1].endsWith('\\') && index + 1 < lines.length) {
      pieces[pieces.length - 1] = pieces[pieces.length - 1].slice(0, -1);
      pieces.push(lines[++index].split('#', 1)[0].trim());
    }
    const [keyword, ...words] = pieces.join(' ').trim().split(/\s+/);
    if (keyword !== '') yield { line, keyword: keyword.toLowerCase(), words };
  }
}

function readVertex(fileName: string, { line, words }: Statement): number[] {
  return [0, 1, 2].map((axis) => {
    const value = parseCoordinate(words[axis] ?? '');
    if (value !== undefined) return value;
    throw fileError(fileName, { line }, `a vertex needs three numbers within ±1e12, found ${describeValue(words.join(' '))}`);
  });
}

/** An index counts from 1, or back from the latest vertex if it is negative. */
function readFace(fileName: string, { line, words }: Statement, verticesSoFar: number): number[] {
  return words.map((word) => {
    const index = Number.parseInt(word, 10);
    if (/^[+-]?\d+(?:\/|$)/.test(word) && index !== 0 && index >= -verticesSoFar)
      return index > 0 ? index - 1 : verticesSoFar + index;
    throw fileError(fileName, { line }, `expected a vertex index (1 to ${verticesSoFar}), found ${describeValue(word)}`);
  });
}

/** Reads a Wavefront OBJ model. Materials, normals and texture coordinates do not matter. */
export function readObj(file: SourceFile, context: ReadContext): LevelContent {
  const model: Model = { positions: [], parts: [{ names: [], faces: [] }] };
  let objectName = '';
  const skipped = new Set<string>();
  const counts = { vertices: 0, faces: 0, triangles: 0 };
  // A face may come before its vertices, so the highest index is checked at the end.
  let highest = { index: -1, line: 0 };
  for (const statement of statementsOf(decodeText(file.bytes))) {
    const { keyword, line } = statement;
    if (keyword === 'v') {
      model.positions.push(...readVertex(file.name, statement));
      counts.vertices++;
    } else if (keyword === 'f' && statement.words.length < 3) {
      // Older releases of Blender write each loose edge so.
      context.warn(file.name, { line }, `skipped a face of ${statement.words.length} corners`);
    } else if (keyword === 'f') {
      const face = readFace(file.name, statement, counts.vertices);
      for (const index of face) if (index > highest.index) highest = { index, line };
      model.parts[model.parts.length - 1].faces.push(face);
      counts.faces++;
      counts.triangles += face.length - 2;
      if (counts.triangles > FILE_LIMITS.triangles) throw limitError(file.name, { line }, 'triangles', FILE_LIMITS.triangles);
    } else if (keyword === 'o' || keyword === 'g') {
      const name = statement.words.join(' ');
      if (keyword === 'o') objectName = name;
      model.parts.push({ names: [objectName, name], faces: [] });
    } else if (!APPEARANCE.has(keyword) && !skipped.has(keyword)) {
      skipped.add(keyword);
      context.warn(file.name, { line }, `skipped every ${describeValue(keyword)} statement: only faces make a surface`);
    }
  }
  if (highest.index >= counts.vertices) {
    throw fileError(file.name, { line: highest.line }, `the face uses vertex ${highest.index + 1} of only ${counts.vertices}`);
  }
  return { ...modelToLevel(file, context, model), counts };
}
