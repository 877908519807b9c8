import { describe, expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { expectRefusal } from '../../support/refusal.ts';

const QUARTER = Math.PI / 2;
const near = (x: number, y: number, z: number) => ({ x: expect.closeTo(x, 5), y: expect.closeTo(y, 5), z: expect.closeTo(z, 5) });

function family(pose: w.PoseOptions, up: w.UpAxis = 'z') {
  const world = w.createWorld({ capacity: 8, up });
  const parent = w.addNode(world, pose);
  const child = w.addNode(world, { parent, position: [1, 0] });
  return { world, parent, child, where: () => w.getGlobalTransform(world, child).position };
}

describe('a child', () => {
  it('follows calls at once, and writes to the columns at the next step', () => {
    const { world, parent, child, where } = family({ position: [10, 0], rotation: QUARTER, scale: 2 });
    expect(where()).toEqual(near(10, 2, 0));
    w.teleport(world, parent, [20, 0]);
    expect(where()).toEqual(near(20, 2, 0));
    world.components.LocalTransform.x[child] = 3;
    w.step(world, 0.1);
    expect(where()).toEqual(near(20, 6, 0));
    world.components.Transform.x[parent] = 0;
    w.forceUpdateTransform(world, parent);
    expect(where()).toEqual(near(0, 6, 0));
  });

  it('stays where it is teleported to', () => {
    const { world, child, where } = family({ position: [10, 0], rotation: 1, scale: [2, 3] });
    w.teleport(world, child, [4, 5]);
    w.step(world, 0.1);
    expect(where()).toEqual(near(4, 5, 0));
  });

  it('keeps millimetres at map coordinates', () => {
    const { world, child, where } = family({ position: [5e6, 5e6], rotation: QUARTER });
    w.setTransform(world, child, { position: [0.001, 0] });
    expect(where().y - 5e6).toBeCloseTo(0.001, 8);
  });

  it('turns the other way under a mirror, and swaps uneven scales at a right angle', () => {
    const { world, parent, child } = family({ scale: [1, -1] });
    w.rotate(world, child, 0.5);
    expect(w.getGlobalRotation(world, child)).toBeCloseTo(-0.5);
    expect(w.getGlobalTransform(world, child).scale).toEqual(near(1, -1, 1));
    w.setTransform(world, parent, { scale: [2, 3] });
    w.setTransform(world, child, { rotation: QUARTER });
    expect(w.getGlobalTransform(world, child).scale).toEqual(near(3, 2, 1));
  });

  it('collapses under a scale of 0 and comes back, and refuses what cannot be worked out there', () => {
    const { world, parent, child, where } = family({ position: [5, 5], scale: [0, 1] });
    w.rotate(world, child, 1);
    expect(where()).toEqual(near(5, 5, 0));
    expectRefusal(world, () => w.toLocal(world, child, [0, 0]), 'invalid-state', /scale of 0/);
    expectRefusal(world, () => w.globalTranslate(world, child, [1, 0]), 'invalid-state', /scale of 0/);
    const other = w.addNode(world);
    expectRefusal(world, () => w.reparent(world, other, parent), 'invalid-state', /scale of 0/);
    w.setTransform(world, parent, { scale: 1 });
    expect([where(), w.getGlobalRotation(world, child)]).toEqual([near(6, 5, 0), expect.closeTo(1, 5)]);
  });
});

describe("Node2D's moves", () => {
  it('each go by their own axes', () => {
    const { world, child, where } = family({ rotation: QUARTER, scale: 2 });
    w.translate(world, child, [1, 0]);
    expect(where()).toEqual(near(0, 4, 0));
    w.globalTranslate(world, child, [2, 0]);
    expect(w.getTransform(world, child).position).toEqual(near(2, -1, 0));
    w.rotate(world, child, QUARTER);
    w.applyScale(world, child, [3, 1]);
    w.moveLocal(world, child, [1, 0]);
    w.moveLocal(world, child, [1, 0], { scaled: true });
    expect(w.getTransform(world, child).position).toEqual(near(2, 3, 0));
    w.setGlobalTransform(world, child, { rotation: 0, scale: 1 });
    expect([w.getRotation(world, child), w.getTransform(world, child).scale]).toEqual([
      expect.closeTo(-QUARTER),
      near(0.5, 0.5, 0.5),
    ]);
  });

  it.each(['z', 'y'] as const)('face a point under any parent, with %s up', (up) => {
    const { world, child } = family({ position: [3, 1], rotation: 0.7, scale: [2, -0.5] }, up);
    w.rotate(world, child, 2);
    w.lookAt(world, child, [-4, 6]);
    expect(w.getAngleTo(world, child, [-4, 6])).toBeCloseTo(0, 5);
    const { x, y, z } = w.toLocal(world, child, [-4, 6]);
    const [ahead, aside] = up === 'z' ? [x, y] : [-z, x];
    expect([ahead > 0, aside]).toEqual([true, expect.closeTo(0, 4)]);
    expect(w.toGlobal(world, child, [x, y, z])).toEqual(up === 'z' ? near(-4, 6, 0) : near(-4, 0, 6));
  });

  it('keep the height where two numbers are given', () => {
    const { world, parent } = family({ position: [1, 2, 3], scale: [2, 5, 2] }, 'y');
    w.setTransform(world, parent, { position: [7, 8], scale: [3, 4] });
    expect(w.getTransform(world, parent)).toMatchObject({ position: near(7, 2, 8), scale: near(3, 5, 4) });
  });

  it('give the matrix to an ancestor', () => {
    const { world, parent, child } = family({ position: [9, 9] });
    w.setTransform(world, child, { rotation: QUARTER, scale: 2 });
    const { basis, origin } = w.getRelativeTransformToParent(
      world,
      w.addNode(world, { parent: child, position: [1, 0] }),
      parent,
    );
    expect([basis.x, origin]).toEqual([near(0, 2, 0), near(1, 2, 0)]);
  });
});
