import { FILE_LIMITS } from 'wayfolk/formats';
import type { FileSet } from './file-set.ts';

/** A file, with its path if it came in a folder, or else with its name. */
export type Dropped = readonly [path: string, file: File];

/** What can be opened: first the kinds that refer to others, last those that are mostly referred to. */
const KINDS = [/\.(e?scn|tscn|tm[xj]|gltf)$/i, /\.(json|glb|obj|e?wkt|geojson|map|mesh)$/i, /\.t?res$/i];
/** References are looked for in this many files at most, and in this much of each. */
const SEARCHED_FILES = 100;
const SEARCHED_BYTES = 2 ** 20;

const fold = (path: string): string => path.normalize().toLowerCase();
const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

async function filesUnder(entry: FileSystemEntry): Promise<Dropped[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: Dropped[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    for (const child of batch) if (!child.name.startsWith('.')) files.push(...(await filesUnder(child)));
  }
}

/** The files of a drop, with those inside its folders. */
export async function filesOfDrop({ items, files }: DataTransfer): Promise<Dropped[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some((entry) => entry.isDirectory)) return Array.from(files, (file) => [file.name, file]);
  return (await Promise.all(entries.map(filesUnder))).flat();
}

/** The file to open is the one that names most of the others, and that none of them names. */
async function rankCandidates(files: readonly Dropped[]): Promise<string[]> {
  const known = KINDS.flatMap((kind) => files.filter(([path]) => kind.test(path)));
  const candidates = known.length > 0 ? known : files;
  const searched = candidates.slice(0, SEARCHED_FILES);
  const texts = await Promise.all(searched.map(([, file]) => file.slice(0, SEARCHED_BYTES).text()));
  const names = (from: number, to: number): boolean => from !== to && texts[from].includes(searched[to][1].name);
  const scores = searched.map((_, index) =>
    searched.some((_, other) => names(other, index)) ? -1 : searched.filter((_, other) => names(index, other)).length,
  );
  return candidates
    .map(([path], index) => ({ path, score: scores[index] ?? -1 }))
    .sort((a, b) => b.score - a.score)
    .map(({ path }) => path);
}

/** Files that come without their folders are found by name alone. Nothing leaves the browser. */
export async function toFileSet(files: readonly Dropped[]): Promise<FileSet> {
  const byPath = new Map(files.map(([path, file]) => [fold(path), file]));
  const resolve = (path: string): Promise<ArrayBuffer> | undefined => {
    const file = byPath.get(fold(path)) ?? byPath.get(fold(nameOf(path)));
    if (file && file.size > FILE_LIMITS.fileBytes) throw new Error(`${path}: more than ${FILE_LIMITS.fileBytes} bytes`);
    return file?.arrayBuffer();
  };
  return { candidates: await rankCandidates(files), resolve };
}
