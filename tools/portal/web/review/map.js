import { loadVocabulary } from "../common/api.js";
import { baseMap, label, loadOutlines } from "../common/base_map.js";
import { announceError } from "../common/controls.js";
import { fill, html, svg } from "../common/dom.js";
import { counted, standingSummary, titleOf, typeWords, verdicts } from "../common/words.js";
import * as leaflet from "../leaflet/leaflet.esm.min.js";
import { latestAnswerOf, noneFound, showReview } from "./filters.js";

const mostNamedCases = 25;
const mostNamedDistricts = 60;

/**
 * The sizes differ too, for those who cannot tell the colours apart.
 * @type {Record<Verdict, { color: string, radius: number }>}
 */
const looks = {
  exceeds: { color: "#b3261e", radius: 9 },
  depends: { color: "#d07b00", radius: 7.5 },
  undecided: { color: "#555f70", radius: 6 },
  complies: { color: "#17693a", radius: 5 },
};

/**
 * Only a verdict that is proved is filled with its colour.
 * @type {(verdict: Verdict, simulated?: boolean, isQualified?: boolean) =>
 *   { color: string, radius: number, fillColor: string }}
 */
function markOf(verdict, simulated = false, isQualified = false) {
  const look = looks[verdict];
  if (isQualified) return { color: "#000", radius: 7, fillColor: "#ffe600" };
  return { ...look, fillColor: simulated ? "#fff" : look.color };
}

function legend() {
  /** @type {(mark: ReturnType<typeof markOf>, words: string) => HTMLElement} */
  const entry = ({ color, radius, fillColor }, words) =>
    html(
      "span",
      {},
      svg(
        "svg",
        { width: 22, height: 22 },
        svg("circle", {
          cx: 11,
          cy: 11,
          r: radius,
          stroke: color,
          "stroke-width": 2.5,
          fill: fillColor,
        }),
      ),
      words,
    );
  return html(
    "p",
    { class: "legend" },
    verdicts.map((verdict) => entry(markOf(verdict), verdict)),
    entry(markOf("undecided", true), "hollow: by simulation, and not proved"),
    entry(markOf("complies", false, true), "complies, with conditions or warnings"),
  );
}

/** @param {Ranking} found */
function caseList({ total, cases }) {
  return [
    ...cases.map((filed) =>
      html(
        "div",
        { class: "mapped" },
        html("a", { href: `/cases/${filed.id}` }, titleOf(filed)),
        html("br"),
        html("small", {}, `${typeWords(filed.type)}, ${filed.district}`),
        standingSummary(filed.standing, filed.examples),
      ),
    ),
    total > cases.length && html("p", {}, `And ${total - cases.length} more. Zoom in to see them.`),
  ];
}

/** @type {(bounds: leaflet.Bounds) => Record<string, string>} */
const within = (bounds) => ({
  within: [bounds.getSouth(), bounds.getWest(), bounds.getNorth(), bounds.getEast()].join(),
});

class CaseMap {
  askPoints = latestAnswerOf("points");
  askDistricts = latestAnswerOf("districts");
  askInView = latestAnswerOf("cases");
  askAtMark = latestAnswerOf("cases");
  /** @type {Map<number, [number, number]>} */
  positions = new Map();
  /** @type {District[]} */
  districts = [];

  /**
   * @param {leaflet.Map} map
   * @param {HTMLElement} list
   */
  constructor(map, list) {
    this.map = map;
    this.list = list;
    this.marks = leaflet.featureGroup().addTo(map);
    this.names = leaflet.featureGroup().addTo(map);
    this.marks.on("click", ({ latlng }) =>
      this.showAt([latlng.lat, latlng.lng]).catch(announceError),
    );
    map.on("moveend", () => this.listInView().catch(announceError));
  }

  /**
   * Marks may hide one another, so it lists all that are near.
   * @param {[number, number]} position
   */
  async showAt(position) {
    const centre = this.map.latLngToContainerPoint(position);
    const corners = [-11, 11].map((step) =>
      this.map.containerPointToLatLng(centre.add([step, step])),
    );
    const found = await this.askAtMark(within(leaflet.latLngBounds(corners)));
    this.map.openPopup(html("div", {}, caseList(found)), position, { maxHeight: 240 });
  }

  async listInView() {
    /** @type {Ranking} */
    const found = await this.askInView(within(this.map.getBounds()));
    fill(this.list, html("b", {}, `${counted(found.total, "case")} in view`), caseList(found));
    this.names.clearLayers();
    this.name(
      "case",
      (found.total > mostNamedCases ? [] : found.cases).map((filed) => [
        titleOf(filed),
        this.positions.get(filed.id),
      ]),
    );
    this.name(
      "district",
      this.districts.map(({ name, middle }) => [name, middle]),
    );
  }

  /**
   * A name is left out if it would run into an earlier one.
   * @param {string} kind
   * @param {[name: string, position: [number, number] | undefined][]} places
   */
  name(kind, places) {
    /** @type {{ x: number, y: number, width: number }[]} */
    const taken = [];
    for (const [name, position] of places) {
      if (position === undefined) continue;
      const { x, y } = this.map.latLngToContainerPoint(position);
      const width = Math.min(20 + 9 * name.length, 200); // px, about
      if (
        taken.some(
          (other) =>
            Math.abs(other.y - y) < 15 && Math.abs(other.x - x) < Math.max(width, other.width),
        )
      )
        continue;
      taken.push({ x, y, width });
      label(position, name, kind).addTo(this.names);
    }
  }

  /** Returns the numbers of the cases that match, with a position and without. */
  async refresh() {
    /** @type {[{ points: MapPoint[], unplaced: number }, { districts: District[] }]} */
    const [{ points, unplaced }, { districts }] = await Promise.all([
      this.askPoints(),
      this.askDistricts(),
    ]);
    this.positions = new Map(
      points.map(([id, latitude, longitude]) => [id, [latitude, longitude]]),
    );
    this.map.closePopup();
    this.marks.clearLayers();
    // The worst are drawn last, on top.
    points.sort((a, b) => verdicts.indexOf(b[3]) - verdicts.indexOf(a[3]));
    for (const [, latitude, longitude, ...kind] of points) {
      leaflet
        .circleMarker([latitude, longitude], { ...markOf(...kind), weight: 2.5, fillOpacity: 1 })
        .addTo(this.marks);
    }
    this.districts = districts.slice(0, mostNamedDistricts);
    if (points.length > 0) {
      this.map.fitBounds(leaflet.latLngBounds([...this.positions.values()]), {
        maxZoom: 13,
        padding: [70, 50],
      });
    }
    await this.listInView();
    return { placed: points.length, unplaced };
  }
}

/** @param {PageContext} context */
export async function show({ main }) {
  const [element, list, remark] = [html("div", { class: "map" }), html("aside"), html("div")];
  const vocabulary = await loadVocabulary();
  const outlines = await loadOutlines(vocabulary);
  /** @type {CaseMap | undefined} */
  let cases;
  const refresh = async () => {
    cases ??= new CaseMap(baseMap(element, outlines), list);
    const { placed, unplaced } = await cases.refresh();
    fill(
      remark,
      placed + unplaced === 0 && noneFound(),
      unplaced > 0 &&
        html(
          "p",
          {},
          `Not shown: ${counted(unplaced, "case")} with no position. The ranking has them all.`,
        ),
    );
  };
  const content = html(
    "div",
    {},
    remark,
    legend(),
    html("div", { class: "map-and-list" }, element, list),
  );
  main.className = "wide";
  await showReview({ main, content, refresh, vocabulary });
}
