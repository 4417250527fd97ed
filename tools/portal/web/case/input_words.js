// What the form calls the models' usual inputs, and what it says of them.

/** @type {Record<string, Record<string, [label: string, hint?: string]>>} */
const words = {
  "building-fire": {
    occupants: ["People in the building"],
    frequency_per_person: ["Fires a year, for each person", "4.16e-5 is the figure for a school."],
    fire_frequency: ["Fires a year in the building"],
    presence: ["Share of the time that a person is there", "0.5 is twelve hours of every day."],
    sprinkler_reliability: [
      "Chance that sprinklers put a fire out",
      "0 if there are none. The method takes 0.9 where there are.",
    ],
    detection_reliability: [
      "Chance that the fire detectors work",
      "0 if there are none. The method takes 0.8.",
    ],
    warning_reliability: [
      "Chance that the alarm warns people",
      "0 if there is none. The method takes 0.8.",
    ],
    smoke_control_reliability: [
      "Chance that the smoke control works",
      "0 if there is none. The method takes 0.8.",
    ],
    protection_probability: ["Chance that the alarm or the smoke control does its job"],
    evacuation_probability: ["Chance of getting out in time", "The method gives at most 0.999."],
    evacuation_time: ["Time to walk out", "From setting off until the last person is out."],
    start_delay: ["Time before people set off", "From the start of the fire."],
    blocking_time: ["Time until smoke or heat blocks the way out", "From the start of the fire."],
    queue_time: ["Longest jam", "At a door or on stairs."],
  },
  "tank-explosion": {
    liquid_mass: ["Mass of the liquid in the tank"],
    distance: ["Distance to the person", "From the centre of the cloud."],
    flame_speed: ["Speed of the flame through the cloud"],
    accident_frequency: ["Failures of the tank's wall a year"],
    scenario_probability: ["Chance that the cloud then explodes"],
    bund_height: ["Height of the bund", "The wall round the tank."],
    bund_gap: ["Gap from the tank to the bund"],
  },
};

/** @type {(key: string) => string} */
export const keyWords = (key) => key.replaceAll("_", " ").replace(/^./, (c) => c.toUpperCase());

/** @type {(model: string) => string[]} */
export const usualInputs = (model) => Object.keys(words[model] ?? {});

/** @type {(model: string, name: string) => [label: string, hint?: string] | undefined} */
export const inputWords = (model, name) =>
  usualInputs(model).includes(name) ? words[model][name] : undefined;
