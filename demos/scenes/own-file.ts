import { readLevel } from 'wayfolk/formats';
import { readScenario } from 'wayfolk/scenario';
import { detectFormat } from '../../src/formats/detect.ts';
import { toBytes } from '../../src/formats/input/context.ts';
import type { SourceFile } from '../../src/formats/input/source.ts';
import { checkNotStudy, kindOfFile } from '../../src/scenario/file/kind.ts';
import { type FileSet, FileWanted } from '../files/file-set.ts';
import type { Panel } from '../shell/panel.ts';
import { chooseOptions, listLayers } from './format-controls.ts';
import { buildGround, type Ground, playLevel } from './play-level.ts';
import { playScenario } from './play-scenario.ts';
import type { Play, Scene } from './scene.ts';

const SIZES = [0.1, 0.25, 0.5, 1, 2, 4, 10].map((size) => [`${size}`, size === 1 ? 'As guessed' : `${size}× that`] as const);

/** The warning of a Godot scene that is read without one of its resources. */
const MISSING_RESOURCE = /: ((?:(?!: ).)+) was not found, /;
const LISTED_RESOURCES = 5;

const nameOf = (path: string): string => path.replace(/^.*[\\/]/, '');

function choosePath({ candidates }: FileSet, panel: Panel): string {
  if (candidates.length === 0) throw new Error('There are no files in what was dropped.');
  if (candidates.length === 1) return candidates[0];
  // A name comes before its folder, so that the end of the list's box does not cut it off.
  const isUnique = (name: string): boolean => candidates.filter((path) => nameOf(path) === name).length === 1;
  const options = candidates.map((path) => [path, isUnique(nameOf(path)) ? nameOf(path) : `${nameOf(path)} (${path})`] as const);
  return panel.choice({ key: 'file', label: 'File', options, initial: candidates[0] });
}

function describeMissing(warnings: readonly string[]): string | undefined {
  const paths = [...new Set(warnings.flatMap((warning) => MISSING_RESOURCE.exec(warning)?.[1] ?? []))];
  if (paths.length === 0) return undefined;
  const more = paths.length > LISTED_RESOURCES ? ` and ${paths.length - LISTED_RESOURCES} more` : '';
  const listed = paths.slice(0, LISTED_RESOURCES).join(', ');
  return `The scene needs ${listed}${more}. Add what is missing, or drop the project's folder.`;
}

async function readGround(file: SourceFile, files: FileSet, panel: Panel): Promise<Ground> {
  const { name: path, bytes: data } = file;
  const given = files.options ?? {};
  const options = { ...chooseOptions(given.format ?? detectFormat(file), given, panel), resolve: files.resolve };
  const size = Number(panel.choice({ key: 'size', label: 'Body size', options: SIZES, initial: '1' }));
  const ground = await buildGround(await readLevel(data, path, options), size);
  if (ground.area > 0 || options.as || !ground.level.scene) return ground;
  // Many games have walls but no navigation polygons.
  const asDrawn = await buildGround(await readLevel(data, path, { ...options, as: 'floor' }), size);
  if (asDrawn.area === 0) return ground;
  panel.note('It has no ground for navigation, so it was read as the floor as drawn.');
  return asDrawn;
}

async function playFile(file: SourceFile, files: FileSet, panel: Panel): Promise<Play> {
  if (!files.options?.format && kindOfFile(file)) {
    checkNotStudy(file);
    const scenario = await readScenario(file.bytes, file.name, { resolve: files.resolve });
    if (scenario.definition.description) panel.note(scenario.definition.description);
    return { ...(await playScenario(scenario, panel)), missing: describeMissing(scenario.level?.warnings ?? []) };
  }
  const ground = await readGround(file, files, panel);
  const play = playLevel(ground, panel);
  const missing = describeMissing(ground.level.warnings);
  listLayers(ground.level, panel);
  panel.warnings(ground.level.warnings);
  if (missing && ground.area === 0) throw new FileWanted(missing);
  return { ...play, missing };
}

/** The scene that shows the visitor's own files. */
export function ownFile(load: () => Promise<FileSet>): Scene {
  return {
    title: 'Your file',
    summary: 'It is read in this browser, and sent nowhere.',
    async start(panel) {
      const files = await load();
      const path = choosePath(files, panel);
      const play = await playFile({ name: path, bytes: toBytes(path, (await files.resolve(path)) ?? '') }, files, panel);
      return { ...play, status: () => `${nameOf(path)}: ${play.status()}` };
    },
  };
}
