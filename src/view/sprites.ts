import type { World } from '../components/world.ts';
import { checkEntity, type EntityReference, getReference, isInstanceValid } from '../ecs/entity.ts';
import { checkBoolean, checkFinite, checkFunction, checkOptions, checkPositive, checkRange, invalidArgument } from '../errors.ts';
import { frameAlpha, PoseHistory } from '../world/debug/poses.ts';

const OUT_OF_SIGHT = -1e9;

/** What is needed of a particle. Pixi's `Particle` has it. */
export interface ParticleLike {
  x: number;
  y: number;
  rotation: number;
  readonly destroyed?: boolean;
  destroy?(): void;
}

/** What is needed of a sprite. Every Pixi container has it. */
export interface SpriteLike extends ParticleLike {
  destroy(): void;
}

/** What {@link createSpriteSync} takes. */
export interface SpriteSyncOptions<Sprite extends ParticleLike> {
  /** What positions are multiplied by. 1 by default. */
  pixelsPerUnit?: number;
  /** Whether sprites turn with their entities. True by default. */
  rotates?: boolean;
  /** Radians to add, for art that does not face along +x. */
  rotationOffset?: number;
  /** The `ParticleContainer` that holds your particles, from which that of a freed entity is taken. */
  container?: { removeParticle(particle: never): unknown };
  /**
   * What to do with the sprite of an entity that has been freed. By default it is destroyed. A particle, which cannot be, is
   * taken out of `container`, or without one made invisible.
   */
  onFree?(sprite: Sprite, entity: number): void;
}

/** Unless a kind of sprite is named, particles are taken too. */
type Accepted<Sprite> = Sprite | (SpriteLike extends Sprite ? ParticleLike : never);

/** Keeps sprites on their entities. */
export interface SpriteSync<Sprite extends ParticleLike> {
  /** Ties a sprite to an entity with a Transform, puts it there, and gives it back. An entity may have several. */
  add<Added extends Accepted<Sprite>>(entity: number, sprite: Added): Added;
  /** Lets go of a sprite, and leaves it as it is. */
  remove(sprite: Accepted<Sprite>): void;
  /** Places every sprite. Call it in each frame, after `advance`, whose alpha it takes unless one is given. */
  update(alpha?: number): void;
  /** Lets go of all sprites. They are yours, so none is destroyed. */
  destroy(): void;
}

/** Makes sprites follow entities on the ground, smoothly between steps. It works with or without a debug view. */
export function createSpriteSync<Sprite extends ParticleLike = SpriteLike>(
  world: World,
  options: SpriteSyncOptions<Sprite> = {},
): SpriteSync<Sprite> {
  checkOptions('createSpriteSync', options, ['pixelsPerUnit', 'rotates', 'rotationOffset', 'container', 'onFree']);
  const { pixelsPerUnit = 1, rotates = true, rotationOffset = 0, container, onFree = discard } = options;
  checkPositive('pixelsPerUnit', pixelsPerUnit);
  checkBoolean('rotates', rotates);
  checkFinite('rotationOffset', rotationOffset);
  checkFunction('onFree', onFree);
  if (container !== undefined) checkFunction('container.removeParticle', container?.removeParticle);
  const ties = new Map<ParticleLike, EntityReference>();
  const poses = new PoseHistory(world);

  function discard(sprite: Sprite): void {
    if (sprite.destroy) sprite.destroy();
    else if (container) container.removeParticle(sprite as never);
    // A container uploads positions in every frame, but colours only when told to.
    else Object.assign(sprite, { alpha: 0, x: OUT_OF_SIGHT, y: OUT_OF_SIGHT });
  }

  function place(sprite: ParticleLike, entity: number, alpha: number): void {
    const { x, y, angle } = poses.poseOf(entity, alpha);
    sprite.x = x * pixelsPerUnit;
    sprite.y = y * pixelsPerUnit;
    if (rotates) sprite.rotation = angle + rotationOffset;
  }

  function remove(sprite: ParticleLike): void {
    const tie = ties.get(sprite);
    if (tie) poses.forget(tie.entity);
    ties.delete(sprite);
  }

  return {
    add(entity, sprite) {
      checkEntity(world, 'entity', entity, world.stores.Transform);
      const isSprite =
        typeof sprite?.destroy === 'function' || (typeof sprite?.x === 'number' && typeof sprite.rotation === 'number');
      if (!isSprite || sprite.destroyed) throw invalidArgument('sprite', 'a live container or a particle', sprite);
      ties.set(sprite, getReference(world, entity));
      place(sprite, entity, frameAlpha(world));
      return sprite;
    },
    remove,
    update(alpha = frameAlpha(world)) {
      checkRange('alpha', alpha, 0, 1);
      for (const [sprite, tie] of ties) {
        if (!sprite.destroyed && isInstanceValid(world, tie)) {
          place(sprite, tie.entity, alpha);
          continue;
        }
        remove(sprite);
        if (!sprite.destroyed) onFree(sprite as Sprite, tie.entity);
      }
    },
    destroy() {
      for (const sprite of ties.keys()) remove(sprite);
    },
  };
}
