// Who may take a place at a node, and who may enter a segment of a non-passing network.
import type { Obstacle, Wait } from "../../plant/actor.js";
import type { Occupant, PathNode, Segment, Way } from "./network.js";

const maxNamesShown = 3;

function hasRoomAt({ limit, occupants }: PathNode): boolean {
  return occupants.size < limit;
}

/** Takes a place, whether or not there is room. */
export function takePlace(node: PathNode, occupant: Occupant): void {
  if (node.limit < Infinity) node.occupants.add(occupant);
}

/** Does nothing for one who has no place there. */
export function leavePlace(node: PathNode, occupant: Occupant): void {
  if (node.limit === Infinity || !node.occupants.delete(occupant) || !hasRoomAt(node)) return;
  const oldest = node.claims.first;
  if (oldest === undefined) {
    node.onRoom?.();
    return;
  }
  oldest.leave();
  takePlace(node, oldest.item);
  oldest.item.admitted();
}

/** Takes a place, or else returns the wait for one. */
export function claimNode(node: PathNode, occupant: Occupant): Wait | undefined {
  if (hasRoomAt(node)) {
    takePlace(node, occupant);
    return undefined;
  }
  const ticket = node.claims.add(occupant, 0, occupant.task.sim.nextOrder());
  return waitBehind(`node ${node.name}`, node.occupants, () => ticket.leave());
}

/** Joins the convoy, or else returns the wait for the oncoming one to clear. */
export function claimWay({ segment, start, end }: Way, occupant: Occupant): Wait | undefined {
  if (segment.convoy.length === 0 || segment.heading === end) {
    segment.heading = end;
    segment.convoy.push(occupant);
    return undefined;
  }
  const ticket = segment.oncoming.add(occupant, 0, occupant.task.sim.nextOrder());
  return waitBehind(`the path from ${start.name} to ${end.name}`, segment.convoy, () => ticket.leave());
}

/** The wait of one who is at the end of a segment, if somebody is still ahead. */
export function followOn({ convoy }: Segment, occupant: Occupant): Wait | undefined {
  return convoy[0] === occupant ? undefined : waitBehind("the end of its path", convoy.slice(0, 1), () => {});
}

/** Does nothing for one who is not in the convoy. */
export function leaveWay({ segment, start }: Way, occupant: Occupant): void {
  const { convoy, oncoming } = segment;
  const place = convoy.indexOf(occupant);
  if (place < 0) return;
  convoy.splice(place, 1);
  const [front] = convoy;
  if (front !== undefined) {
    if (front.task.awaiting !== undefined) front.admitted();
    return;
  }
  segment.heading = start;
  for (let ticket = oncoming.first; ticket !== undefined; ticket = oncoming.first) {
    ticket.leave();
    convoy.push(ticket.item);
    ticket.item.admitted();
  }
}

function waitBehind(what: string, others: Iterable<Occupant>, withdraw: () => void): Wait {
  return {
    describe() {
      const names = Array.from(others, ({ name }) => name);
      const more = names.length > maxNamesShown ? ` and ${names.length - maxNamesShown} more` : "";
      return `${what}, taken by ${names.slice(0, maxNamesShown).join(", ")}${more}`;
    },
    obstacles() {
      const movers = Array.from(others, (other) => other.movers());
      return movers.includes(undefined) ? undefined : (movers.flat() as Obstacle[]);
    },
    withdraw,
  };
}
