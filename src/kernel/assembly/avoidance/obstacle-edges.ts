// Finds the edges of polygon obstacles near an agent, in the trees that ../../edge-tree.ts writes.
import { greater, lesser } from '../data/agent.ts';
import { NavAgent, Position } from '../data/columns.ts';
import { frame } from '../data/frame.ts';

/** The most edges that one agent considers. */
const MAX_EDGES = 48;

/** A box of a tree in depth-first order. A leaf is followed by its edge, and any other node by its first child. @unmanaged */
class TreeNode {
  minX: f64;
  minY: f64;
  maxX: f64;
  maxY: f64;
  /** The address of what follows all that it holds. */
  after: usize;
  isLeaf: i32;
}

/** An edge with the obstacle on its left. @unmanaged */
export class ObstacleEdge {
  x: f64;
  y: f64;
  directionX: f32;
  directionY: f32;
  length: f32;
  /** The directions of the edges before and after it. */
  beforeX: f32;
  beforeY: f32;
  afterX: f32;
  afterY: f32;
  velocityX: f32;
  velocityY: f32;
  bottom: f32;
  top: f32;
  layers: u32;
  map: i32;
  /** Its obstacle and its place in the outline, which settle ties whatever the shape of the trees. */
  obstacle: i32;
  corner: i32;
}

/** @unmanaged */
export class NearEdge {
  edge: ObstacleEdge;
  squaredDistance: f32;
}

/** Edges that face an agent, nearest first. @unmanaged */
export class NearEdges {
  count: i32;

  at(index: i32): NearEdge {
    return changetype<NearEdge>(changetype<usize>(this) + usize(index + 1) * offsetof<NearEdge>());
  }

  find(agent: i32, range: f32): void {
    this.count = 0;
    if (frame().stillEdges) this.search(changetype<TreeNode>(frame().stillEdges), agent, range);
    if (frame().movingEdges) this.search(changetype<TreeNode>(frame().movingEdges), agent, range);
  }

  private search(root: TreeNode, agent: i32, range: f32): void {
    const x = Position.x[agent];
    const y = Position.y[agent];
    for (let at = changetype<usize>(root); at < root.after; ) {
      const node = changetype<TreeNode>(at);
      const isNear = x + range >= node.minX && x - range <= node.maxX && y + range >= node.minY && y - range <= node.maxY;
      if (isNear && node.isLeaf) this.consider(changetype<ObstacleEdge>(at + offsetof<TreeNode>()), agent, range);
      at = isNear && !node.isLeaf ? at + offsetof<TreeNode>() : node.after;
    }
  }

  private consider(edge: ObstacleEdge, agent: i32, range: f32): void {
    const bottom = f32(Position.height[agent] - NavAgent.pathHeightOffset[agent]);
    if (bottom > edge.top || bottom + NavAgent.height[agent] < edge.bottom) return;
    if (edge.map !== NavAgent.map[agent] || (edge.layers & NavAgent.avoidanceMask[agent]) === 0) return;
    const x = f32(Position.x[agent] - edge.x);
    const y = f32(Position.y[agent] - edge.y);
    const outside = edge.directionY * x - edge.directionX * y;
    const along = edge.directionX * x + edge.directionY * y;
    const overshoot = greater<f32>(0, greater(-along, along - edge.length));
    const squaredDistance = outside * outside + overshoot * overshoot;
    if (outside > 0 && squaredDistance < range * range) this.insert(edge, squaredDistance);
  }

  private insert(edge: ObstacleEdge, squaredDistance: f32): void {
    let index = this.count;
    for (; index > 0 && comesBefore(edge, squaredDistance, this.at(index - 1)); index--) {
      this.at(index).edge = this.at(index - 1).edge;
      this.at(index).squaredDistance = this.at(index - 1).squaredDistance;
    }
    this.at(index).edge = edge;
    this.at(index).squaredDistance = squaredDistance;
    this.count = lesser(MAX_EDGES, this.count + 1);
  }
}

function comesBefore(edge: ObstacleEdge, squaredDistance: f32, other: NearEdge): bool {
  if (squaredDistance !== other.squaredDistance) return squaredDistance < other.squaredDistance;
  return edge.obstacle !== other.edge.obstacle ? edge.obstacle < other.edge.obstacle : edge.corner < other.edge.corner;
}
