// Entities, locations and resources, and the networks on which they move.
import { declarationsOf, declares, keywords, named, type Row, timeUnits, value } from "./keyword.js";

const node = named("node");
const locations = named("location");

const byAttribute: Row[] = [
  ["highest attribute", "The entity with the highest value of an attribute.", named("attribute")],
  ["lowest attribute", "The entity with the lowest value of an attribute.", named("attribute")],
];
const oldest: Row = ["oldest", "The one that has waited longest. This is the default."];
const random: Row = ["random", "Any one, by a draw."];
const first: Row = ["first", "The free unit with the lowest number."];
const rate: Row[] = [
  ["cost rate [per unit]", "What it costs, for each hour unless `per` says otherwise.", value],
  ["per sec|min|hr|day", "The time that the cost is for.", { choices: timeUnits }],
];

function decision(form: string, meaning: string, ...choices: Row[]): Row {
  return [form, meaning, { choices: keywords(...choices) }];
}

const locationClauses = keywords(
  ["capacity n", "How many entities each unit holds: 1 by default, or `inf`.", value],
  ["units n", "How many like units there are.", value],
  decision(
    "admit rule",
    "Who enters next, among equal routing priorities.",
    oldest,
    random,
    ["fullest", "The entity whose source is fullest."],
    ["last_used", "An entity from the source that was used last."],
    ...byAttribute,
  ),
  decision(
    "queue rule",
    "Who leaves next, among those that are blocked.",
    ["none", "Any entity that can. This is the default."],
    ["fifo", "First in, first out."],
    ["lifo", "Last in, first out."],
    ["by_type", "First in, first out within each type."],
    random,
    ...byAttribute,
  ),
  decision(
    "pick rule",
    "Which unit an entity gets.",
    first,
    ["turn", "The next in rotation."],
    ["most", "The one with the most room."],
    ["fewest", "The one with the fewest entries."],
    random,
    ["longest_empty", "The one that has been empty longest."],
  ),
  ["length n", "Makes it a queue, or a conveyor, of this length.", value],
  ["conveyor", "Carries its entities along its length."],
  ["speed n", "The conveyor's speed, in distance a minute.", value],
  ["nonaccumulating", "The whole conveyor stops when its leader does."],
  ["driven_by conveyor", "It stops and starts with another conveyor that does not accumulate.", named("location")],
  ["widthwise", "Entities take up their width on the conveyor, and not their length."],
  ...rate,
);

const resourceClauses = keywords(
  ["units n", "How many like units there are.", value],
  ["staffing array every time", "How many units are on duty in each span of time, round and round.", named("array")],
  ["every time", "How long each count of the staffing plan holds.", value],
  ["priorities a, b", "Under a staffing plan: for going off duty, and for staying off. Both are 99 by default.", value],
  decision(
    "serve rule",
    "Who gets the resource next, among equal priorities.",
    oldest,
    ["nearest", "The request with the shortest route."],
    random,
    ...byAttribute,
  ),
  decision(
    "pick rule",
    "Which free unit a request gets.",
    first,
    ["nearest", "The one with the shortest route."],
    ["least_used", "The one that has worked least."],
    ["longest_idle", "The one that has been idle longest."],
  ),
  ["on network", "Makes the resource travel on a network.", named("network")],
  ["home node", "Where its units start.", node],
  ["return_home", "A unit with no work goes home."],
  ["off_shift_node node", "Where a unit goes when its shift ends.", node],
  ["break_node node", "Where a unit takes its breaks.", node],
  ["speed n", "Its speed when empty, in distance a minute.", value],
  ["full_speed n", "Its speed with a load, in distance a minute.", value],
  ["accelerate n", "Its acceleration, in distance a second squared.", value],
  ["decelerate n", "Its deceleration, in distance a second squared.", value],
  ["pickup time", "How long it takes to pick up an entity.", value],
  ["deposit time", "How long it takes to set one down.", value],
  ["handover", "Work that loses a unit asks for any unit, and not for the same one."],
  ...rate,
  ["use_cost amount", "What each capture costs.", value],
);

const networkRows = keywords(
  [
    "distances array for location, ...",
    "A node for each location, and a direct trip from each to each, as long as the array says.",
    {
      ...named("array"),
      words: keywords(["for location, ...", "In the order of the array's rows and columns.", locations]),
    },
  ],
  [
    "path A to B length n|time t [factor n] [oneway]",
    "A segment between two nodes.",
    {
      ...node,
      words: keywords(
        ["to node", "The other end.", node],
        ["length n", "The segment's length.", value],
        ["time t", "How long the segment takes, whoever travels.", value],
        ["factor n", "Multiplies a traveller's speed on this segment.", value],
        ["oneway", "Only from the first node to the second."],
      ),
    },
  ],
  [
    "node A [limit n]",
    "A point of the network.",
    { ...node, words: keywords(["limit n", "How many entities and units it holds.", value]) },
  ],
  [
    "interface location, ... at node",
    "Where locations meet the network.",
    { ...locations, words: keywords(["at node", "The node of these locations.", node]) },
  ],
  [
    "map A to B [for node, ...]",
    "Sends travellers at one node along the segment to another.",
    {
      ...node,
      words: keywords(
        ["to node", "The next node.", node],
        ["for node, ...", "The destinations that this is for.", node],
      ),
    },
  ],
);

const atNode: Row = ["at node", "A node of the resource's network.", node];
const nodeLogic = { ...named("resource"), words: keywords(atNode), body: "logic" } as const;

export const facilities = declarationsOf(
  [
    "entity Name, ... [speed n] [length n] [width n] [cost n]",
    "Types of the things that flow through the model.",
    {
      ...declares("entity"),
      words: keywords(
        ["speed n", "Its speed, in distance a minute.", value],
        ["length n", "Its length on a conveyor.", value],
        ["width n", "Its width on a conveyor.", value],
        ["cost amount", "Its initial cost.", value],
      ),
    },
  ],
  [
    "location Name [capacity n] [units n] [admit rule] [queue rule] [pick rule] ...",
    "A place where entities wait or are worked on.",
    { ...declares("location"), words: locationClauses },
  ],
  [
    "resource Name [units n | staffing array every time] [serve rule] [on network] ...",
    "People or equipment that entities capture and free.",
    { ...declares("resource"), words: resourceClauses },
  ],
  [
    "distance_unit ft|m",
    "The unit of lengths and speeds.",
    { choices: keywords(["ft", "Feet. This is the default."], ["m", "Metres."]) },
  ],
  [
    "network Name [passing|nonpassing]",
    "Paths on which entities and resources travel.",
    {
      ...declares("network"),
      words: keywords(
        ["passing", "Travellers may overtake. This is the default."],
        ["nonpassing", "Nobody overtakes."],
      ),
      body: "rows",
      rows: networkRows,
    },
  ],
  [
    "work_search resource at node [exclusive] in location, ...",
    "Where a unit that is freed at a node looks for work first.",
    {
      ...named("resource"),
      words: keywords(
        atNode,
        ["exclusive", "It takes work from no other location."],
        ["in location, ...", "The locations, in the order in which they are tried.", locations],
      ),
    },
  ],
  [
    "park_search resource at node to node, ...",
    "Where a unit with no work goes from a node.",
    { ...named("resource"), words: keywords(atNode, ["to node, ...", "It takes the first with room.", node]) },
  ],
  [
    "position location|Network.node x, y",
    "Where a location or a node is drawn. It changes no result.",
    named("location", "network"),
  ],
  ["node_entry resource at node", "Logic that runs when a unit enters a node.", nodeLogic],
  ["node_exit resource at node", "Logic that runs when a unit leaves a node.", nodeLogic],
);
