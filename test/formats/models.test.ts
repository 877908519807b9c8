import { Document, Logger, WebIO } from '@gltf-transform/core';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { describe, expect, it } from 'vitest';
import { type Level, type ReadLevelOptions, readLevel } from '../../src/formats/index.ts';
import { areaVector } from '../../src/formats/model/model.ts';
import { areaOf, type Files, readFiles, refusalOf } from '../support/levels.ts';
import { SLAB_BYTES, SLAB_GLTF } from './samples.ts';

const obj = (text: string, options?: ReadLevelOptions, name = 'level.obj') => readLevel(text, name, options);
const SLAB = 'v 0 1 0\nv 0 1 4\nv 4 1 4\nv 4 1 0\n';

/** The area of each triangle seen from above: negative if it faces down. */
function upwardAreas({ triangles }: Level) {
  const [positions, indices] = [[...(triangles?.positions ?? [])], [...(triangles?.indices ?? [])]];
  return Array.from({ length: indices.length / 3 }, (_, at) => areaVector(positions, indices.slice(3 * at, 3 * at + 3)).y);
}

describe('OBJ', () => {
  it('warns of a model so vast that baking it loses its doors', async () => {
    const warningsAt = async (scale: number) => (await obj(`${SLAB}f 1 2 3 4`, { scale })).warnings;
    expect(await warningsAt(100)).toEqual([]);
    expect(await warningsAt(2500)).toEqual([expect.stringContaining('10000 by 10000, so by default its voxels are 8.2 wide')]);
  });

  it('skips a loose edge that is written as a face', async () => {
    const { counts, warnings } = await obj(`${SLAB}f 1 2 3 4\nf 1 2`);
    expect([counts.faces, warnings]).toEqual([1, ['level.obj:6: skipped a face of 2 corners']]);
  });

  it('keeps the name of an object over the groups within it', async () => {
    const { mesh } = await obj(`${SLAB}o NavMesh\ng Material\nf 1 2 3\no Props\ng Material\nf 1 3 4`);
    expect(mesh?.polygons).toHaveLength(1);
  });

  it('gives an exact floor for a plane that a quarter turn has left a hair off level', async () => {
    expect(areaOf(await obj('v 0 0 0\nv 0 -4e-7 10\nv 10 -4e-7 10\nv 10 0 0\nf 1 2 3 4'))).toBeCloseTo(100, 6);
  });

  it.each([
    'f 1 2 3 4',
    'f 1/1 2/2 3/3 4/4',
    'f 1//1 2//1 3//1 4//1',
    'f -4/1/1 -3/1/1 -2/1/1 -1/1/1',
    'f\t1 2 \\\n 3 4 # a quad',
  ])('reads the face %j as triangles to bake', async (face) => {
    const level = await obj(`mtllib lost.mtl\n${SLAB}vt 0 0\nusemtl stone\n${face}`);
    expect([upwardAreas(level), level.up, level.warnings]).toEqual([[8, 8], 'y', []]);
  });

  it('covers a concave face exactly, and keeps the way it faces', async () => {
    const corners = 'v 4 1 1\nv 4 1 0\nv 0 1 0\nv 0 1 4\nv 1 1 4\nv 1 1 1\n';
    for (const [face, side] of [
      ['1 2 3 4 5 6', 1],
      ['6 5 4 3 2 1', -1],
    ] as const) {
      const areas = upwardAreas(await obj(`${corners}f ${face}`)).map((area) => area * side);
      expect(Math.min(...areas)).toBeGreaterThan(0);
      expect(areas.reduce((sum, area) => sum + area)).toBe(7);
    }
  });

  it('is a ready mesh if the user or a name says so', async () => {
    const text = `${SLAB}f 1 2 3 4`;
    expect(areaOf(await obj(text, { as: 'mesh', scale: 2 }))).toBe(64);
    expect((await obj(text, {}, 'level.nav.obj')).mesh?.polygons).toEqual([[0, 1, 2, 3]]);
    expect((await obj(text, { as: 'floor' }, 'navmesh.obj')).triangles).toBeDefined();
    const mixed = await obj(`${SLAB}o Walls\nf 1 2 4\no NavMesh\nf 1 2 3`);
    expect([areaOf(mixed), mixed.warnings[1]]).toEqual([8, expect.stringContaining('skipped 1 faces outside')]);
  });

  it('is an exact floor if it is flat, on either pair of axes', async () => {
    const [onXZ, onXY] = [await obj('v 0 0 0\nv 4 0 0\nv 4 0 3\nf 1 2 3'), await obj('v 0 0 0\nv 4 0 0\nv 4 3 0\nf 1 2 3')];
    expect([onXZ.up, onXY.up, areaOf(onXZ), onXY.floor]).toEqual(['y', 'z', 6, onXZ.floor]);
  });

  it('warns once of each kind of statement that it skips', async () => {
    expect((await obj(`${SLAB}l 1 2\nl 2 3\nf 1 2 3`)).warnings).toEqual([
      expect.stringContaining('level.obj:5: skipped every "l"'),
    ]);
  });

  it.each([
    [`${SLAB}f 1 2 9`, 'level.obj:5: the face uses vertex 9 of only 4'],
    [`${SLAB}f 0 1 2`, 'level.obj:5: expected a vertex index'],
    ['v 1,5 2 3', 'level.obj:1: a vertex needs three numbers'],
    [SLAB, 'the model has no faces'],
  ])('refuses fault %#, naming the place and the cause', async (text, message) => {
    expect((await refusalOf({ 'level.obj': text })).message).toContain(message);
  });
});

describe('glTF', () => {
  const slab = (changes: object = {}, files: Files = {}): Files => ({
    'slab.gltf': JSON.stringify({ ...SLAB_GLTF, ...changes }),
    ...files,
  });
  const dataUri = (bytes: Uint8Array) => ({ uri: `data:;base64,${Buffer.from(bytes).toString('base64')}` });

  it('places vertices where glTF Transform does, from interleaved and sparse data that it wrote', async () => {
    const io = new WebIO().setLogger(new Logger(Logger.Verbosity.ERROR));
    const document = new Document();
    const buffer = document.createBuffer();
    const corners = [0, 0, 0, 0, 0, 4, 4, 0, 4];
    const accessor = () => document.createAccessor().setType('VEC3').setArray(Float32Array.from(corners)).setBuffer(buffer);
    const mesh = document.createMesh();
    mesh.addPrimitive(document.createPrimitive().setAttribute('NORMAL', accessor()).setAttribute('POSITION', accessor()));
    mesh.addPrimitive(document.createPrimitive().setAttribute('POSITION', accessor().setSparse(true)));
    const child = document.createNode().setMesh(mesh).setTranslation([1, 2, 3]).setRotation([0.6, 0, 0, 0.8]).setScale([1, 2, 3]);
    document.createScene().addChild(document.createNode().setRotation([0, 0.28, 0, 0.96]).setScale([2, 1, 1]).addChild(child));
    const matrix = child.getWorldMatrix();
    const expected = corners.map((_, at) => {
      const [axis, [x, y, z]] = [at % 3, corners.slice(at - (at % 3))];
      return expect.closeTo(matrix[axis] * x + matrix[4 + axis] * y + matrix[8 + axis] * z + matrix[12 + axis], 5);
    });
    const { triangles } = await readLevel(await io.writeBinary(document), 'level.glb');
    expect([...(triangles?.positions ?? [])]).toEqual([...expected, ...expected]);
  });

  it('opens the buffers that geometry needs, and no picture', async () => {
    const changes = { buffers: [{ uri: 'data/r%C3%A9z%20floor.bin' }, { uri: 'animation.bin' }], images: [{ uri: 'lost.png' }] };
    expect(upwardAreas(await readFiles(slab(changes, { 'data/réz floor.bin': SLAB_BYTES })))).toEqual([16, 16]);
  });

  it('keeps a mirrored copy facing up', async () => {
    const nodes = [{ mesh: 0, matrix: [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 9, 0, 0, 1] }];
    const level = await readFiles(slab({ nodes }));
    expect([upwardAreas(level), level.triangles?.positions[0]]).toEqual([[8, 8], 9]);
  });

  it('reads strips and fans, and warns of lines', async () => {
    const primitives = [5, 6, 1].map((mode) => ({ attributes: { POSITION: 0 }, mode }));
    const level = await readFiles(slab({ meshes: [{ primitives }] }));
    expect(upwardAreas(level)).toEqual([16, -16, 16, 16]);
    expect(level.warnings).toEqual(['slab.gltf: meshes[0].primitives[2]: skipped: only triangles make a surface']);
  });

  it('repeats a mesh for each GPU instance', async () => {
    const nodes = [{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 0 } } } }];
    const { counts, triangles } = await readFiles(slab({ nodes }));
    expect([counts.triangles, Math.max(...(triangles?.positions ?? []))]).toEqual([8, 8]);
  });

  it('unpacks meshopt compression and quantized positions', async () => {
    await MeshoptEncoder.ready;
    const quantized = Int16Array.from([0, 1, 0, 0, 0, 1, 32767, 0, 32767, 1, 32767, 0]);
    const packed = MeshoptEncoder.encodeGltfBuffer(new Uint8Array(quantized.buffer), 3, 8, 'ATTRIBUTES');
    const packing = { buffer: 0, byteLength: packed.length, byteStride: 8, count: 3, mode: 'ATTRIBUTES' };
    const changes = {
      extensionsRequired: ['EXT_meshopt_compression', 'KHR_mesh_quantization'],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
      accessors: [{ bufferView: 0, componentType: 5122, normalized: true, count: 3, type: 'VEC3' }],
      bufferViews: [{ buffer: 1, byteLength: 24, byteStride: 8, extensions: { EXT_meshopt_compression: packing } }],
      buffers: [dataUri(packed), {}],
    };
    const level = await readFiles(slab(changes));
    expect([upwardAreas(level), level.warnings]).toEqual([[1], []]);
  });

  it('lists empty named nodes as objects', async () => {
    const nodes = [
      { mesh: 0, children: [1] },
      { name: 'Spawn', translation: [1, 2, 3], extras: { count: 5 } },
    ];
    expect((await readFiles(slab({ nodes }))).objects).toMatchObject([
      { name: 'Spawn', points: [{ x: 1, y: 3 }], properties: { count: 5 } },
    ]);
  });

  const [positions, indices] = SLAB_GLTF.accessors;
  const draco = [{ primitives: [{ attributes: { POSITION: 0 }, extensions: { KHR_draco_mesh_compression: {} } }] }];
  const unstored = (count: number, type = 'VEC3') => ({ componentType: 5126, count, type });
  const crowded = [{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { SCALE: 2 } } } }];

  it.each([
    [{ asset: { version: '1.0' } }, 'only glTF 2 can be read'],
    [{ nodes: [{ children: [1] }, { children: [0] }] }, 'nodes[1].children: nodes[0] has two parents, or is its own ancestor'],
    [{ nodes: [{ mesh: 7 }] }, 'nodes[0].mesh: refers to meshes[7], but there are only 1'],
    [{ buffers: [{ uri: 'lost.bin' }] }, 'buffers[0].uri: cannot find "lost.bin"'],
    [{ accessors: [{ ...positions, count: 5 }, indices] }, 'accessors[0]: needs 60 bytes, but its buffer view has 48'],
    [{ accessors: [{ ...positions, count: 3 }, indices] }, 'uses vertex 3 of only 3'],
    [{ meshes: draco, accessors: [unstored(3)] }, 'Draco compression cannot be read'],
    [{ accessors: [unstored(2 ** 31)] }, 'numbers in buffers, which is the limit'],
    [{ nodes: crowded, accessors: [positions, unstored(30_000, 'SCALAR'), unstored(10_000)] }, 'more than 10,000,000 triangles'],
  ])('refuses fault %#, naming the place and the cause', async (changes, message) => {
    expect((await refusalOf(slab(changes))).message).toContain(message);
  });
});

it('a double-sided face is floor however it is wound, unless it is the underside of a solid', async () => {
  const read = async (corners: number[], indices: number[], doubleSided: boolean) => {
    const document = new Document().setLogger(new Logger(Logger.Verbosity.SILENT));
    const accessor = () => document.createAccessor().setBuffer(document.getRoot().listBuffers()[0] ?? document.createBuffer());
    const primitive = document
      .createPrimitive()
      .setAttribute('POSITION', accessor().setType('VEC3').setArray(Float32Array.from(corners)))
      .setIndices(accessor().setArray(Uint16Array.from(indices)))
      .setMaterial(document.createMaterial().setDoubleSided(doubleSided));
    document.createScene().addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
    return upwardAreas(await readLevel(await new WebIO().writeBinary(document), 'a.glb'));
  };
  const corners = [0, 1, 0, 4, 1, 0, 0, 1, 4, 0, 2, 0];
  expect([await read(corners, [0, 1, 2], true), await read(corners, [0, 1, 2], false)]).toEqual([[8], [-8]]);
  expect((await read(corners, [0, 1, 2, 3, 2, 1, 0, 3, 1, 0, 2, 3], true)).slice(0, 2)).toEqual([-8, 8]);
});
