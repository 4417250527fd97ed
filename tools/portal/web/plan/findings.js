// What is wrong with a plan, or may be, in plain words.

import { inputOf } from "../common/case_tree.js";
import { wallFor } from "./door_edits.js";
import { doubtAboutExit, isLanding, isPlaced, placeOf } from "./door_places.js";
import { alongWall, distance, encloses, overlap, tolerance } from "./geometry.js";
import { inMetres, peopleInWords } from "./numbers.js";
import {
  arrivalOf,
  doorInWords,
  endsIn,
  endsOf,
  hasKnownSize,
  isFarEnd,
  isStairs,
  peopleIn,
  rectOf,
  roomsOn,
} from "./spaces.js";
import { isGuessed } from "./stairs.js";
import { replacedInputs } from "./write_plan.js";

/** @type {(text: string, about?: PlanItem) => Finding} */
const fault = (text, about) => ({ weight: "fault", text, about: about?.id });
/** @type {(text: string, about?: PlanItem) => Finding} */
const doubt = (text, about) => ({ weight: "doubt", text, about: about?.id });

/**
 * The rooms' names as the subject of "have".
 * @type {(rooms: Room[]) => string}
 */
function theyHave(rooms) {
  const [first, second] = rooms.map(({ name }) => `“${name}”`);
  if (rooms.length === 1) return `${first} has`;
  return `${first} and ${rooms.length === 2 ? second : `${rooms.length - 1} others`} have`;
}

/** @type {(plan: Plan) => Room[]} */
export function roomsWithNoWayOut(plan) {
  /** @type {Map<Room | undefined, (Room | undefined)[]>} */
  const neighbours = new Map([undefined, ...plan.rooms].map((room) => [room, []]));
  for (const { from, to } of plan.doors) {
    neighbours.get(from.room)?.push(to?.room);
    neighbours.get(to?.room)?.push(from.room);
  }
  /** @type {Set<Room | undefined>} */
  const reached = new Set([undefined]);
  for (const room of reached) neighbours.get(room)?.forEach((next) => reached.add(next));
  return plan.rooms.filter((room) => !reached.has(room));
}

/** @type {(plan: Plan) => Generator<Finding>} */
function* aboutWaysOut(plan) {
  const trapped = roomsWithNoWayOut(plan);
  if (plan.doors.every(({ to }) => to !== null))
    yield fault("There is no exit. With the Door tool, click an outer wall on the ground floor.");
  else if (trapped.length > 0)
    yield fault(`${theyHave(trapped)} no way out. Add the doors that lead to an exit.`, trapped[0]);
  for (const stairs of plan.rooms.filter(isStairs)) {
    const ends = endsIn(plan, stairs);
    const lacking = !ends.some(isFarEnd) ? arrivalOf(plan, stairs) : stairs.floor;
    if (!ends.some(isFarEnd) || ends.every(isFarEnd)) {
      yield doubt(
        `“${stairs.name}” has no door on “${lacking.name}”. With the Door tool, click ` +
          "a wall of the stairwell there.",
        stairs,
      );
    }
  }
}

/** @type {(plan: Plan) => Generator<Finding>} */
function* aboutDoors(plan) {
  /** @type {Map<string, { door: Door, spot: Spot }[]>} */
  const between = new Map();
  for (const door of plan.doors) {
    const {
      spots: [{ spot, floor }],
      wall,
      meets,
    } = placeOf(plan, door);
    const words = `The ${doorInWords(door)}`;
    if (!meets) {
      yield doubt(
        `${words} is drawn as a link, as its two sides do not meet. No walk between ` +
          "them is counted. Move the rooms together, or delete the door.",
        door,
      );
      continue;
    }
    const reason = door.to === null && doubtAboutExit(plan, floor, door.from.room, wall, spot);
    if (reason) yield doubt(`${words} counts as reaching safety. ${reason}`, door);
    if (!isPlaced(door) || isLanding(door)) continue;
    const { from, to } = wallFor(plan, door, spot) ?? wall;
    const [along, half] = [alongWall(wall, spot), door.width / 2 - tolerance];
    const isCovered =
      (from > wall.from && along - half < from) || (to < wall.to && along + half > to);
    if (door.to === null && isCovered)
      yield fault(`${words} opens partly into another space. Move it, or make it narrower.`, door);
    else if (door.width > to - from + tolerance)
      yield doubt(`${words} is wider than the ${inMetres(to - from)} of wall that it is in.`, door);
    const key = [
      floor.id,
      ...endsOf(door)
        .map(({ room }) => room.id)
        .sort(),
    ].join();
    const others = between.get(key) ?? [];
    if (
      others.some(
        (other) => distance(other.spot, spot) < (other.door.width + door.width) / 2 - tolerance,
      )
    )
      yield fault(`${words} overlaps another, so that opening would count twice.`, door);
    between.set(key, [...others, { door, spot }]);
  }
  if (plan.strayDoors.length > 0) {
    const [first] = plan.strayDoors;
    yield {
      ...fault(
        "A door of the case file does not join two of its rooms, and cannot be shown: " +
          `${Object.entries(first)
            .map(([key, toml]) => `${key} = ${toml}`)
            .join(", ")}.`,
      ),
      remedy: { label: "Delete that door", apply: (edited) => edited.strayDoors.shift() },
    };
  }
}

/** @type {(plan: Plan) => Generator<Finding>} */
function* aboutFloors(plan) {
  for (const floor of plan.floors) {
    if (floor.drawing !== null && floor.drawingWidth === null)
      yield doubt(`The drawing of “${floor.name}” has no scale yet.`, floor);
    if (plan.rooms.length > 0 && roomsOn(plan, floor).every(isStairs))
      yield doubt(`“${floor.name}” has no rooms yet.`, floor);
    const spaces = roomsOn(plan, floor)
      .filter(hasKnownSize)
      .map((room) => ({ room, rect: rectOf(room) }));
    for (const [index, a] of spaces.entries()) {
      const other = spaces.find(
        (b, before) =>
          before < index &&
          overlap(a.rect, b.rect) &&
          ![
            [a, b],
            [b, a],
          ].some(
            ([inner, outer]) =>
              isStairs(inner.room) && !isStairs(outer.room) && encloses(outer.rect, inner.rect),
          ),
      );
      if (other) yield doubt(`“${a.room.name}” overlaps “${other.room.name}”.`, a.room);
    }
  }
}

/** @type {(plan: Plan) => Generator<Finding>} */
function* aboutSpaces(plan) {
  const empty = plan.rooms.filter(
    ({ kind, people, unread }) => kind === "room" && people === 0 && !("people" in unread),
  );
  if (peopleIn(plan.rooms) === 0 && plan.rooms.every(({ unread }) => !("people" in unread)))
    yield fault("There are no people. Select a room, and type how many are in it.", empty[0]);
  else if (empty.length > 0) yield doubt(`${theyHave(empty)} no people.`, empty[0]);
  const flights = plan.rooms.filter(isStairs);
  const guessed = flights.filter(isGuessed);
  if (guessed.length > 0) {
    yield doubt(
      `${theyHave(guessed)} only guessed sizes. Type the width of a flight and the ` +
        "length of the walk.",
      guessed[0],
    );
  }
  for (const stairs of flights) {
    const { w, h } = rectOf(stairs);
    if (stairs.width > Math.min(w, h) + tolerance)
      yield doubt(`The flight of “${stairs.name}” is wider than its stairwell.`, stairs);
  }
  const unknown = plan.rooms.filter((room) => !hasKnownSize(room));
  if (unknown.length > 0) {
    yield doubt(
      `${theyHave(unknown)} a size that the editor cannot work out. It is saved as it ` +
        "is written, but not drawn to scale.",
      unknown[0],
    );
  }
}

/** @type {(plan: Plan, stored: StoredCase) => boolean} */
export const usesOneRoom = ({ smoke, rooms, droppedInputs }, stored) =>
  smoke.source === "types" &&
  smoke.fires === 0 &&
  rooms.every(({ type }) => type === "") &&
  inputOf(stored, "room_length") !== undefined &&
  !droppedInputs.includes("room_length");

/** @type {(plan: Plan, stored: StoredCase) => Generator<Finding>} */
function* aboutInputs(plan, stored) {
  const { source, time } = plan.smoke;
  const rooms = plan.rooms.filter(({ kind }) => kind === "room");
  const untyped = rooms.filter(({ type, unread }) => type === "" && !("type" in unread));
  const hasUsualFire = ["room_type", "burning_rate"].some((name) => inputOf(stored, name));
  if (source === "types" && untyped.length > 0 && !hasUsualFire)
    yield fault(`${theyHave(untyped)} no type, which the smoke is worked out from.`, untyped[0]);
  if (source === "given" && time === "")
    yield fault("Under “Smoke”, give the time until it blocks the way out, or use the room types.");
  if (source === "given" && untyped.length < rooms.length) {
    yield {
      ...doubt("The room types are not used, as a time is given under “Smoke”."),
      remedy: { label: "Use the room types", apply: ({ smoke }) => (smoke.source = "types") },
    };
  }
  if (usesOneRoom(plan, stored)) {
    yield {
      ...doubt(
        "The smoke is worked out for the one room that the case’s inputs describe, and not for " +
          "the rooms that are drawn.",
      ),
      remedy: {
        label: "Use the drawn rooms",
        apply: (edited) => edited.droppedInputs.push("room_length", "room_width", "room_height"),
      },
    };
  }
  const occupants = inputOf(stored, "occupants");
  const people = peopleIn(plan.rooms);
  if (occupants === undefined || occupants.text === String(people)) return;
  if (replacedInputs(plan, stored).includes("occupants")) return;
  yield {
    ...doubt(
      `The case gives ${occupants.text ?? occupants.toml} occupants, which sets how often ` +
        `fires start, but the plan has ${peopleInWords(people)}.`,
    ),
    remedy: {
      label: "Use the plan’s count",
      apply: (edited) => edited.droppedInputs.push("occupants"),
    },
  };
}

/**
 * Faults come first.
 * @type {(plan: Plan, stored: StoredCase) => Finding[]}
 */
export function findingsOf(plan, stored) {
  const all =
    plan.rooms.length === 0
      ? [...aboutFloors(plan), ...aboutDoors(plan)]
      : [
          ...aboutWaysOut(plan),
          ...aboutDoors(plan),
          ...aboutFloors(plan),
          ...aboutSpaces(plan),
          ...aboutInputs(plan, stored),
        ];
  return ["fault", "doubt"].flatMap((weight) => all.filter((found) => found.weight === weight));
}
