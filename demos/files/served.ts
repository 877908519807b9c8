import type { FormatOptions } from 'wayfolk/formats';
import type { FileSet } from './file-set.ts';

/** Where `wayfolk view` lists its files. Undefined if the page comes from anywhere else. */
export function servedListUrl(): string | undefined {
  return document.querySelector<HTMLMetaElement>('meta[name="wayfolk-opened"]')?.content;
}

async function download(url: string): Promise<Response> {
  const response = await fetch(url).catch(() => undefined);
  if (!response) throw new Error('"wayfolk view" has stopped. Start it again to see the file.');
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** The file that `wayfolk view` was given, and those that it refers to. */
export async function fetchServedFiles(listUrl: string): Promise<FileSet> {
  const { paths, options }: { paths: string[]; options: FormatOptions } = await (await download(listUrl)).json();
  const contents = await Promise.all(paths.map(async (_, index) => (await download(`opened/${index}`)).arrayBuffer()));
  return { candidates: [paths[0]], resolve: (path) => contents[paths.indexOf(path)], options };
}
