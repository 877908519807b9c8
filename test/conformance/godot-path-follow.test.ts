import { addPath, addPathFollow, createWorld, free } from '../../src/index.ts';
import { ROTATION_MODES } from '../../src/math/curve/posture.ts';
import { basis, quat, vec2, vec3 } from '../../src/math/index.ts';
import { readPose } from '../../src/systems/tree/pose.ts';
import { camelCase, testRecordedCases, toCurve } from '../support/godot-cases.ts';
import { describeShared } from '../support/shared.ts';

describeShared("Godot's followers", () => {
  const worlds = { 2: createWorld({ capacity: 2 }), 3: createWorld({ capacity: 2, up: 'y' }) };

  testRecordedCases('path_follow.json', (owner, property, [curve, properties]) => {
    const dimensions = owner === 'path_follow_2d' ? 2 : 3;
    const world = worlds[dimensions];
    const settings = Object.fromEntries(Object.entries(properties).map(([name, value]) => [camelCase(name), value]));
    const path = addPath(world, { curve: toCurve(dimensions, curve) });
    const follower = addPathFollow(world, { ...settings, path, rotationMode: ROTATION_MODES[properties.rotation_mode] });
    const { position, rotation } = readPose(world.components.Transform, follower);
    const answers = {
      progress: world.components.PathFollow.progress[follower],
      progressRatio: world.components.PathFollow.progressRatio[follower],
      position: dimensions === 2 ? vec2.copy(position) : position,
      rotation: vec2.angle(quat.xform(rotation, vec3.RIGHT)),
      basis: basis.fromQuaternion(rotation),
    };
    free(world, path);
    return answers[property];
  });
});
