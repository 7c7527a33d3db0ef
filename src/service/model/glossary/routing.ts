import { type Keyword, keywords, named, value } from "./keyword.js";

export const routingHead: Keyword = {
  form: "routing n [quantity q] [new]",
  meaning: "Opens a routing block, with a line for each destination: `Output to Destination`.",
  ...value,
  words: keywords(
    ["quantity q", "How many entities the block sends on.", value],
    ["new", "The block makes new entities, and does not carry this one."],
  ),
};

export const routingLine: Keyword = {
  form: "Output to Destination [, priority] [rule] [do logic]",
  meaning: "Where an entity may go.",
  words: keywords(
    [
      "to Destination [, priority] [rule] [do logic]",
      "Where the entity may go.",
      { ...named("location"), choices: keywords(["EXIT", "Out of the model."]) },
    ],
    ["FIRST", "Picks the first destination with room. This is the default."],
    ["MOST", "Picks the destination with the most room."],
    ["TURN", "Picks the next destination with room, in rotation."],
    ["RANDOM", "Picks any destination with room."],
    ["LU", "Picks the destination that has been empty longest."],
    ["FULL", "Picks the same destination until it fills."],
    ["EMPTY", "Picks a destination that is wholly empty, and then the same until it fills."],
    ["IF condition", "Picks the first line whose condition holds, and waits for it.", value],
    ["JOIN", "Waits until a `JOIN` at the destination calls for the entity."],
    ["LOAD", "Waits until a `LOAD` at the destination calls for the entity."],
    ["SEND", "Waits until a `SEND` calls for the entity."],
    ["CONT", "The entity stays, and runs the next record for the output's name."],
    ["ALT", "Taken if it has room and no line above can be taken."],
    ["BACKUP", "Taken only while every destination above is down."],
    ["DEP", "Taken together with the line above, by a new entity."],
    ["AFTER time", "Taken by an entity that has waited so long for the other lines.", value],
    ["do logic", "Move logic. Several lines of it go in `BEGIN` .. `END`.", { opensLogic: true }],
  ),
};
