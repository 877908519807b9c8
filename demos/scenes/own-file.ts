import { WayfolkError } from 'wayfolk';
import { type FileData, type FormatOptions, type Level, readLevel } from 'wayfolk/formats';
import { readScenario } from 'wayfolk/scenario';
import type { FileSet } from '../files/file-set.ts';
import type { Panel } from '../shell/panel.ts';
import { playLevel } from './play-level.ts';
import { playScenario } from './play-scenario.ts';
import type { Play, Scene } from './scene.ts';

const READINGS = { auto: 'The usual', floor: 'The floor as drawn', mesh: 'A ready mesh', obstacles: 'Obstacles' };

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

function listWarnings(level: Level | undefined, panel: Panel): void {
  for (const warning of level?.warnings ?? []) panel.note(warning).classList.add('warning');
}

/** A scenario is JSON with a list of groups, that no reader of levels knows. */
async function isScenario(data: FileData, path: string): Promise<boolean> {
  const text = typeof data === 'string' ? data : new TextDecoder().decode(data);
  if (!/"groups"\s*:/.test(text)) return false;
  return readLevel(data, path).then(
    () => false,
    (error) => error instanceof WayfolkError && error.code === 'unsupported',
  );
}

async function playFile(files: FileSet, panel: Panel): Promise<Play> {
  const { resolve, options = {} } = files;
  const path = choosePath(files, panel);
  const data = (await resolve(path)) ?? '';
  if (await isScenario(data, path)) {
    const scenario = await readScenario(data, path, { resolve });
    panel.note(scenario.definition.description ?? `The scenario ${nameOf(path)}.`);
    const play = await playScenario(scenario, panel);
    listWarnings(scenario.level, panel);
    return play;
  }
  const level = await readLevel(data, path, { ...chooseOptions(path, options, panel), resolve });
  const play = await playLevel(level, panel);
  listWarnings(level, panel);
  return { ...play, status: () => `${nameOf(path)}: ${play.status()}` };
}

/** The scene that shows the visitor's own files. */
export function ownFile(load: () => Promise<FileSet>): Scene {
  return {
    title: 'Your file',
    summary: 'It is read in this browser, and sent nowhere.',
    start: async (panel) => playFile(await load(), panel),
  };
}
