// MOVE ON.
import type { Site } from "../../kernel/fault.js";
import type { Steps } from "../../kernel/task.js";
import { type Actor, describeWhereabouts, type Obstacle } from "../../plant/actor.js";
import { type Entity, entityOf } from "../../plant/entity.js";
import type { Location } from "../../plant/location.js";
import { leaveSource } from "../moves/moves.js";
import { entitySpeed } from "../sizes/sizes.js";
import { claimNode, leavePlace, type Network } from "./network.js";
import { type Pace, SteadyPace, Traveller } from "./traveller.js";

class Walker extends Traveller {
  protected get subject(): Entity {
    return entityOf(this.task);
  }

  get name(): string {
    return describeWhereabouts(this.task);
  }

  movers(): Obstacle[] {
    return [this.task];
  }

  protected newPace(): Pace {
    return new SteadyPace(entitySpeed(this.task));
  }
}

/** None for EXIT. */
export function destinationOf({ target, pickup }: Actor): Location | undefined {
  return (target ?? pickup?.here)?.location;
}

/** A trip starts at the source, even if an earlier statement of the move has had the entity count as gone from there. */
export function returnToSource(task: Actor): Location | undefined {
  task.here = task.source;
  return task.here?.location;
}

export function* moveOn(task: Actor, network: Network, site: Site): Steps {
  task.site = site;
  const walker = new Walker(task, network, network.nodeOf(returnToSource(task), task));
  walker.goal = network.nodeOf(destinationOf(task), task);
  network.assertRoute(walker.node, walker.goal, task);
  task.awaiting = claimNode(walker.node, walker);
  if (task.awaiting !== undefined) yield;
  leaveSource(task);
  yield* walker.travel();
  leavePlace(walker.node, walker);
}
