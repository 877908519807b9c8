import { WayfolkError } from 'wayfolk';
import { type FileData, type FormatOptions, readLevel } from 'wayfolk/formats';
import { readScenario } from 'wayfolk/scenario';
import type { FileSet } from '../files/file-set.ts';
import type { Panel } from '../shell/panel.ts';
import { buildGround, type Ground, playLevel } from './play-level.ts';
import { playScenario } from './play-scenario.ts';
import type { Play, Scene } from './scene.ts';

const READINGS = { auto: 'Automatic', floor: 'The floor as drawn', mesh: 'A ready mesh', obstacles: 'Obstacles' };
const SIZES = [0.1, 0.25, 0.5, 1, 2, 4, 10].map((size) => [`${size}`, size === 1 ? 'As guessed' : `${size}× that`] as const);

const nameOf = (path: string): string => path.replace(/^.*[\\/]/, '');

function choosePath({ candidates }: FileSet, panel: Panel): string {
  if (candidates.length === 0) throw new Error('There are no files in what was dropped.');
  if (candidates.length === 1) return candidates[0];
  const options = Object.fromEntries(candidates.map((path) => [path, path]));
  return panel.choice({ key: 'file', label: 'File', options, initial: candidates[0] });
}

/** These are asked before the file is read, as a file that fails to read may need one of them. */
function chooseOptions(path: string, given: FormatOptions, panel: Panel): FormatOptions {
  const reading = panel.choice({ key: 'as', label: 'Read as', options: READINGS, initial: given.as ?? 'auto' });
  const options = { ...given, as: reading === 'auto' ? undefined : reading };
  if (/\.(obj|gltf|glb)$/i.test(path)) {
    options.up = panel.choice({ key: 'up', label: 'Up axis', options: { y: 'y', z: 'z' }, initial: given.up ?? 'y' });
  }
  if (/\.(tm[xj]|t?scn)$/i.test(path)) {
    const names = panel.text({ key: 'blocking', label: 'Blocking layers', initial: given.blockingLayers?.join(', ') ?? '' });
    options.blockingLayers = names.trim() === '' ? undefined : names.split(',').map((name) => name.trim());
  }
  return options;
}

/** A scenario is JSON with a list of groups, that no reader of levels knows. */
async function isScenario(data: FileData, path: string): Promise<boolean> {
  const text = typeof data === 'string' ? data : new TextDecoder().decode(data);
  // In UTF-16, each of these letters has a zero byte beside it.
  if (!/"groups"\s*:/.test(text.replaceAll('\0', ''))) return false;
  return readLevel(data, path).then(
    () => false,
    (error) => error instanceof WayfolkError && error.code === 'unsupported',
  );
}

async function readGround(data: FileData, path: string, files: FileSet, panel: Panel): Promise<Ground> {
  const options = { ...chooseOptions(path, files.options ?? {}, panel), resolve: files.resolve };
  const size = Number(panel.choice({ key: 'size', label: 'Body size', options: SIZES, initial: '1' }));
  const ground = await buildGround(await readLevel(data, path, options), size);
  if (ground.area > 0 || options.as || !ground.level.scene) return ground;
  // Many games have walls but no navigation polygons.
  const asDrawn = await buildGround(await readLevel(data, path, { ...options, as: 'floor' }), size);
  if (asDrawn.area === 0) return ground;
  panel.note('It has no ground for navigation, so it was read as the floor as drawn.');
  return asDrawn;
}

async function playFile(data: FileData, path: string, files: FileSet, panel: Panel): Promise<Play> {
  if (await isScenario(data, path)) {
    const scenario = await readScenario(data, path, { resolve: files.resolve });
    if (scenario.definition.description) panel.note(scenario.definition.description);
    return playScenario(scenario, panel);
  }
  const ground = await readGround(data, path, files, panel);
  const play = playLevel(ground, panel);
  panel.warnings(ground.level.warnings);
  return play;
}

/** The scene that shows the visitor's own files. */
export function ownFile(load: () => Promise<FileSet>): Scene {
  return {
    title: 'Your file',
    summary: 'It is read in this browser, and sent nowhere.',
    async start(panel) {
      const files = await load();
      const path = choosePath(files, panel);
      const play = await playFile((await files.resolve(path)) ?? '', path, files, panel);
      return { ...play, status: () => `${nameOf(path)}: ${play.status()}` };
    },
  };
}
