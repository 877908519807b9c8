// The tree for users' agent queries is a module of its own, so that a program which asks none does not bundle it.
import { POINT_TREE_TEXT } from './binary.generated.ts';
import { compileEmbedded } from './instance.ts';
import type { Kernel } from './kernel.ts';

/** Each is described in assembly/spatial-index/point-tree.ts. */
export interface PointTreeExports {
  layOutCurve(curve: number): void;
  gatherAgents(points: number, end: number, layers: number, takesAll: boolean): number;
  buildPointTree(
    points: number,
    count: number,
    boxes: number,
    leaves: number,
    spare: number,
    curve: number,
    scratch: number,
  ): void;
  gatherQueries(list: number, length: number, queries: number, spare: number, curve: number, scratch: number): number;
  findNearest(
    list: number,
    queries: number,
    queryCount: number,
    limit: number,
    points: number,
    count: number,
    boxes: number,
    leaves: number,
    scratch: number,
  ): void;
}

let compiled: WebAssembly.Module | undefined;

export function instantiatePointTree({ arena, addresses }: Kernel): PointTreeExports {
  compiled ??= compileEmbedded(POINT_TREE_TEXT);
  const imports = { env: { memory: arena.memory }, columns: addresses };
  return new WebAssembly.Instance(compiled, imports).exports as unknown as PointTreeExports;
}
