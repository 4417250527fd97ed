// What reviewers find a case by: its type, its district and its position.

import { call } from "../common/api.js";
import { announceError, choice, field } from "../common/controls.js";
import { html } from "../common/dom.js";
import { plainNumber } from "../common/numbers.js";

/**
 * Null for no text.
 * @param {string} typed such as "56.85", "56,85" or "3.2° W"
 * @param {"NS" | "EW"} sides
 */
function degreesIn(typed, sides) {
  if (typed.trim() === "") return null;
  const [, number, side] = /^(.*?)\s*°?\s*([NSEW]?)$/.exec(typed.trim().toUpperCase()) ?? [];
  try {
    const degrees = Number(plainNumber(number.replace(",", ".")));
    if (side === "") return degrees;
    if (sides.includes(side) && degrees >= 0) return side === sides[0] ? degrees : -degrees;
  } catch {
    // The message below says what is wanted.
  }
  throw new Error(
    `Write the ${sides === "NS" ? "latitude" : "longitude"} in decimal degrees, ` +
      `such as 53.21 or 3.5 ${sides[1]}.`,
  );
}

/**
 * Adds a map to click on, if the administrator has given any outlines.
 * @param {HTMLElement} holder
 * @param {HTMLInputElement[]} boxes of the latitude and the longitude
 * @param {Vocabulary} vocabulary
 */
async function offerMap(holder, boxes, vocabulary) {
  if (vocabulary.backdrop === null) return;
  const [{ baseMap, loadOutlines, label }, leaflet] = await Promise.all([
    import("../common/base_map.js"),
    import("../leaflet/leaflet.esm.min.js"),
  ]);
  const outlines = await loadOutlines(vocabulary);
  if (!holder.isConnected) return;
  const element = html("div", { class: "map small" });
  holder.append(html("small", {}, "Or click on the map."), element);
  const map = baseMap(element, outlines);
  const marks = leaflet.featureGroup().addTo(map);
  const mark = () => {
    const [latitude, longitude] = boxes.map((box) => parseFloat(box.value));
    marks.clearLayers();
    if (Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)
      label([latitude, longitude], "✚", "here").addTo(marks);
  };
  map.on("click", ({ latlng }) => {
    [boxes[0].value, boxes[1].value] = [latlng.lat, latlng.wrap().lng].map((x) => x.toFixed(5));
    boxes[0].dispatchEvent(new Event("input", { bubbles: true }));
  });
  for (const box of boxes) box.addEventListener("input", mark);
  mark();
}

/**
 * @param {StoredCase} stored
 * @param {Vocabulary} vocabulary
 */
export function detailsForm({ details, model }, vocabulary) {
  const type = choice([["", "Choose one"], ...vocabulary.building_types], details.type);
  const district = html("input", { value: details.district, list: "districts", maxlength: 100 });
  const address = html("input", { value: details.address, maxlength: 200 });
  const [latitude, longitude] = /** @type {const} */ (["latitude", "longitude"]).map((key) =>
    html("input", { size: 10, value: details[key] }),
  );
  // Map programs copy both numbers together.
  latitude.addEventListener("change", () => {
    const pair = /^(\S+\.\d+°?\s*[NS]?)[,; ]\s*(\S+\.\d+°?\s*[EW]?)$/i.exec(latitude.value.trim());
    if (pair) [, latitude.value, longitude.value] = pair;
  });
  const element = html(
    "div",
    {},
    html(
      "div",
      { class: "row" },
      model === "building-fire" && field("Type of building", type),
      field("District", district),
    ),
    html(
      "datalist",
      { id: "districts" },
      vocabulary.districts.map((name) => html("option", {}, name)),
    ),
    field("Address, if it has one", address),
    html("div", { class: "row" }, field("Latitude", latitude), field("Longitude", longitude)),
    html(
      "small",
      { class: "hint" },
      "In degrees, such as 56.85 and 53.21. South and west are " +
        "negative. A map program shows them when you right-click on a place.",
    ),
  );
  offerMap(element, [latitude, longitude], vocabulary).catch(announceError);

  const typed = () =>
    [type, district, address, latitude, longitude].map((box) => box.value).join("\n");
  let saved = typed();
  return {
    element,
    isChanged: () => typed() !== saved,
    /** @type {(id: number) => Promise<void>} */
    async save(id) {
      const sent = typed();
      await call("PUT", `/api/cases/${id}/details`, {
        type: type.value,
        district: district.value,
        address: address.value,
        latitude: degreesIn(latitude.value, "NS"),
        longitude: degreesIn(longitude.value, "EW"),
      });
      saved = sent;
    },
  };
}
