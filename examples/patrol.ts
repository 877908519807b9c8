// A guard walks a round, rests at each post, and chases a thief who comes near. npx tsx examples/patrol.ts
//
// It is a port of this script, on a CharacterBody2D with a NavigationAgent2D and a Timer:
//
//   func _ready():
//       $Agent.navigation_finished.connect($Rest.start)
//       $Rest.timeout.connect(walk_to_next_post)
//       walk_to_next_post()
//
//   func walk_to_next_post():
//       var posts = $"../Posts".get_children()
//       $Agent.target_position = posts[visits % posts.size()].global_position
//       visits += 1
//
//   func _physics_process(_delta):
//       for thief in get_tree().get_nodes_in_group("thieves"):
//           var distance = global_position.distance_to(thief.global_position)
//           if distance < REACH: thief.queue_free()
//           elif distance < SIGHT: $Agent.target_position = thief.global_position
//       velocity = global_position.direction_to($Agent.get_next_path_position()) * SPEED
//       move_and_slide()
import {
  addAgent,
  addNode,
  addRegion,
  addTimer,
  advance,
  createWorld,
  getChildren,
  getGlobalTransform,
  getName,
  getNode,
  getNodesInGroup,
  on,
  queueFree,
  type Script,
  setTarget,
  startTimer,
  type World,
} from 'wayfolk';
import { vec2 } from 'wayfolk/math';

const SPEED = 120;
const SIGHT = 90;
const REACH = 25;

const positionOf = (world: World, node: number) => getGlobalTransform(world, node).position;

class Guard implements Script {
  private visits = 0;

  ready(world: World, self: number): void {
    const rest = addTimer(world, { parent: self, waitTime: 1, oneShot: true, autostart: false });
    on(world, 'navigationFinished', () => startTimer(world, rest), { entity: self });
    on(world, 'timeout', () => this.walkToNextPost(world, self), { entity: rest });
    this.walkToNextPost(world, self);
  }

  // The step moves the agent, so the script's last two lines have no counterpart.
  physicsProcess(world: World, self: number): void {
    for (const thief of getNodesInGroup(world, 'thieves')) {
      const distance = vec2.distanceTo(positionOf(world, self), positionOf(world, thief));
      if (distance < REACH) {
        console.log(`Caught ${getName(world, thief)}`);
        queueFree(world, thief);
      } else if (distance < SIGHT) setTarget(world, self, positionOf(world, thief));
    }
  }

  private walkToNextPost(world: World, self: number): void {
    const posts = getChildren(world, getNode(world, self, '../Posts'));
    const post = posts[this.visits++ % posts.length];
    setTarget(world, self, positionOf(world, post));
    console.log(`To the ${getName(world, post)}`);
  }
}

const square = (low: number, high: number) => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
];

const world = createWorld();
addRegion(world, { walkable: [square(0, 500)], blocked: [square(150, 350)] });
const posts = addNode(world, { parent: world.root, name: 'Posts' });
addNode(world, { parent: posts, name: 'Gate', position: [450, 50] });
addNode(world, { parent: posts, name: 'Tower', position: [450, 450] });
addNode(world, { parent: posts, name: 'Well', position: [50, 50] });

addAgent(world, { parent: world.root, name: 'Thief', groups: ['thieves'], position: [390, 250], radius: 10 });
addAgent(world, { parent: world.root, script: new Guard(), position: [50, 50], radius: 10, maxSpeed: SPEED });

while (world.time < 16) advance(world, 1 / 60);
