// Random edits, made both to a world and to a tree of three.js objects with a few plain fields beside.
import { removeEntity } from 'bitecs';
import { Object3D, Vector3 } from 'three';
import { expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { createRandom, randf, randfRange, randiRange } from '../../../src/math/random.ts';
import { expectRefusal } from '../../support/refusal.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';

class Model extends Object3D {
  declare children: Model[];
  declare parent: Model | null;
  entity = 0;
  owner: Model | undefined;
  mode: w.ProcessMode = 'inherit';
  isMarked = false;
}

const MODES = ['inherit', 'inherit', 'pausable', 'whenPaused', 'always', 'disabled'] as const;
const subtree = (node: Model): Model[] => [node, ...node.children.flatMap(subtree)];
const line = (node: Model): Model[] => (node.parent ? [...line(node.parent), node] : [node]);
const modeOf = (node: Model) => line(node).findLast(({ mode }) => mode !== 'inherit')?.mode ?? 'pausable';

function hang(parent: Model, child: Model, index = Infinity) {
  child.removeFromParent();
  const stem = child.name.replace(/\d+$/, '');
  let number = Number(child.name.slice(stem.length) || 1);
  while (parent.children.some(({ name }) => name === child.name)) child.name = stem + ++number;
  parent.children.splice(index, 0, child);
  child.parent = parent;
}

function play(seed: number) {
  const random = createRandom(seed);
  const pick = <Item>(items: readonly Item[]) => items[randiRange(random, 0, items.length - 1)];
  const vector = (from: number, to: number) => [0, 1, 2].map(() => randfRange(random, from, to)) as [number, number, number];
  const world = w.createWorld({ capacity: 400, up: seed % 2 ? 'z' : 'y' });
  const root = Object.assign(new Model(), { entity: world.root, name: 'root' });
  let nodes: Model[] = [];
  let paused = false;
  const inside = new Set<number>();
  const script: w.Script = { enterTree: (_, entity) => inside.add(entity), exitTree: (_, entity) => inside.delete(entity) };
  const anyParent = () => pick([root, ...nodes]);

  const pose = (node: Model) => {
    node.position.set(...vector(-5, 5));
    node.rotation.set(...(randf(random) < 0.5 ? vector(-3, 3) : ([0, 0, randfRange(random, -3, 3)] as const)));
    node.scale.set(
      ...pick([vector(0.7, 1.4), [1, 1, 1], [-1, 1, 1], [1.2, 1.2, 1], [1.1, -0.9, -1]] as [number, number, number][]),
    );
    return { position: node.position, rotation: node.quaternion, scale: node.scale };
  };
  const add = (parent?: Model) => {
    const node = Object.assign(new Model(), { name: pick(['Door', 'Door2', 'Wall']) });
    node.entity = w.addNode(world, { name: node.name, parent: parent?.entity, script, ...pose(node) });
    if (parent) hang(parent, node);
    nodes.push(node);
    return node;
  };
  const forget = (node: Model) => {
    node.removeFromParent();
    nodes = nodes.filter((other) => !line(other).includes(node));
  };
  const copy = (node: Model, entity: number, copies = new Map<Model | undefined, Model>()): Model => {
    const twin = Object.assign(new Model().copy(node, false), { entity, mode: node.mode, isMarked: node.isMarked });
    twin.owner = copies.set(node, twin).get(node.owner);
    nodes.push(twin);
    for (const [index, child] of node.children.entries()) hang(twin, copy(child, w.getChild(world, entity, index), copies));
    return twin;
  };

  const edits: ((node: Model) => unknown)[] = [
    () => add(anyParent()),
    () => add(anyParent()),
    (node) => add(node),
    (node) => w.setTransform(world, node.entity, pose(node)),
    (node) => {
      const parent = anyParent();
      const move = () => w.reparent(world, node.entity, parent.entity, { keepGlobalTransform: false });
      if (line(parent).includes(node)) return expectRefusal(world, move, 'invalid-argument', /cycle/);
      move();
      if (parent !== node.parent) hang(parent, node);
    },
    (node) => {
      const parent = anyParent();
      if (line(parent).includes(node) || parent === node.parent) return;
      const before = w.getGlobalTransform(world, node.entity);
      w.reparent(world, node.entity, parent.entity);
      const after = w.getGlobalTransform(world, node.entity);
      expect(new Vector3().copy(after.position).distanceTo(before.position)).toBeLessThan(1e-9);
      expect(new Vector3().copy(after.scale).distanceTo(before.scale)).toBeLessThan(1e-4);
      const { position, rotation, scale } = w.getTransform(world, node.entity);
      node.position.copy(position);
      node.quaternion.set(rotation.x, rotation.y, rotation.z, rotation.w);
      node.scale.copy(scale);
      hang(parent, node);
    },
    (node) => {
      if (node.parent) w.removeChild(world, node.parent.entity, node.entity);
      node.removeFromParent();
    },
    (node) => {
      if (!node.parent) return;
      const { length } = node.parent.children;
      const index = randiRange(random, -length, length - 1);
      w.moveChild(world, node.parent.entity, node.entity, index);
      hang(node.parent, node, (index + length) % length);
    },
    (node) => {
      if (!node.parent) return;
      const sibling = add();
      w.addSibling(world, node.entity, sibling.entity);
      hang(node.parent, sibling, node.parent.children.indexOf(node) + 1);
    },
    (node) => {
      const [heir, { parent }] = [add(), node];
      w.replaceBy(world, node.entity, heir.entity);
      const index = parent?.children.indexOf(node);
      node.removeFromParent();
      if (parent) hang(parent, heir, index);
      heir.owner = node.owner;
      for (const other of nodes) if (other.owner === node) other.owner = heir;
      for (const child of [...node.children]) hang(heir, child);
    },
    (node) => subtree(node).length < 6 && copy(node, w.duplicate(world, node.entity)),
    (node) => {
      if (subtree(node).length > 8) return;
      pick([w.free, removeEntity, w.queueFree])(world, node.entity);
      w.step(world, 0.1);
      forget(node);
    },
    (node) => {
      node.owner = node.parent ? pick(line(node.parent)) : undefined;
      w.setOwner(world, node.entity, node.owner?.entity);
    },
    (node) => {
      node.mode = pick(MODES);
      paused = randf(random) < 0.5;
      w.updateNode(world, node.entity, { processMode: node.mode });
      w.setPaused(world, paused);
    },
    (node) => {
      node.isMarked = !node.isMarked;
      (node.isMarked ? w.addToGroup : w.removeFromGroup)(world, node.entity, 'marked');
    },
  ];

  const seenInWorld = ({ entity }: Model) => [
    w.getName(world, entity),
    w.getParent(world, entity),
    w.getChildren(world, entity),
    w.getOwner(world, entity),
    w.canProcess(world, entity),
    inside.has(entity) && w.getNode(world, entity, w.getPath(world, entity)),
  ];
  const seenInModel = (node: Model) => [
    node.name,
    node.parent?.entity,
    node.children.map(({ entity }) => entity),
    node.owner?.entity,
    ['always', paused ? 'whenPaused' : 'pausable'].includes(modeOf(node)),
    line(node)[0] === root && node.entity,
  ];
  const gapOf = (node: Model) => node.localToWorld(new Vector3(1, 2, 3)).distanceTo(w.toGlobal(world, node.entity, [1, 2, 3]));

  for (let turn = 0; turn < 250; turn++) {
    if (nodes.length === 0) add(root);
    pick(edits)(pick(nodes));
    for (const node of nodes) if (node.owner && !line(node).includes(node.owner)) node.owner = undefined;
    expect(JSON.stringify(nodes.map(seenInWorld)), `turn ${turn}`).toBe(JSON.stringify(nodes.map(seenInModel)));
    expect(Math.max(0, ...nodes.map(gapOf)), `turn ${turn}`).toBeLessThan(1e-3);
  }
  const marked = subtree(root).filter(({ isMarked }) => isMarked);
  expect(w.getNodesInGroup(world, 'marked').filter((entity) => inside.has(entity))).toEqual(marked.map(({ entity }) => entity));
  expect(inside.size).toBe(subtree(root).length - 1);
  expectSurvivesSnapshot(world, { steps: 2 });
}

it.each([1, 2, 3, 4, 5, 6])('agrees with a plain object tree through random edits, with seed %i', play);
