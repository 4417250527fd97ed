// A map that needs no network: lines of latitude and longitude, and the administrator's outlines.

import * as leaflet from "../leaflet/leaflet.esm.min.js";
import { call } from "./api.js";
import { html, loadStyle } from "./dom.js";

/**
 * @param {[number, number]} position
 * @param {string} text
 * @param {string} kind a class of the style sheet
 */
export function label(position, text, kind) {
  const icon = leaflet.divIcon({
    html: html("span", {}, text),
    className: `map-label ${kind}`,
    iconSize: null,
  });
  return leaflet.marker(position, { icon, interactive: false, keyboard: false });
}

/**
 * A line that crosses longitude 180 would be drawn the long way round the world.
 * @type {(part: unknown) => unknown} any part of GeoJSON
 */
function unwrapped(part) {
  if (typeof part !== "object" || part === null) return part;
  if (!Array.isArray(part))
    return Object.fromEntries(Object.entries(part).map(([key, item]) => [key, unwrapped(item)]));
  if (typeof part[0]?.[0] !== "number") return part.map(unwrapped);
  let last = part[0][0];
  return part.map(([longitude, latitude]) => {
    last = longitude + 360 * Math.round((last - longitude) / 360);
    return [last, latitude];
  });
}

/**
 * Throws if Leaflet cannot draw it.
 * @param {unknown} geojson
 */
export function outlinesOf(geojson) {
  const style = {
    color: "#8a94a3",
    weight: 1,
    fillColor: "#fff",
    fillOpacity: 0.7,
    interactive: false,
  };
  return leaflet.geoJSON(unwrapped(geojson), {
    ...style,
    pointToLayer: (_, at) => leaflet.circleMarker(at, { ...style, radius: 2 }),
  });
}

/** @param {Vocabulary} vocabulary */
export async function loadOutlines({ backdrop }) {
  const [geojson] = await Promise.all([
    backdrop === null ? [] : call("GET", `/api/backdrop?version=${backdrop}`),
    loadStyle("leaflet/leaflet.css"),
  ]);
  return outlinesOf(geojson);
}

/**
 * @param {leaflet.Map} map
 * @param {leaflet.Group} lines
 */
function drawGraticule(map, lines) {
  const view = map.getBounds();
  const [south, west, north, east] = [
    view.getSouth(),
    view.getWest(),
    view.getNorth(),
    view.getEast(),
  ];
  const style = { color: "#5f708a55", weight: 0.6, interactive: false };
  /** @type {(from: number, to: number) => number[]} */
  const marks = (from, to) => {
    const power = 10 ** Math.floor(Math.log10((to - from) / 3));
    const step = power * ([5, 2, 1].find((times) => times * power <= (to - from) / 3) ?? 1);
    return Array.from({ length: 10 }, (_, i) => (Math.ceil(from / step) + i) * step).filter(
      (mark) => mark < to,
    );
  };
  /** @type {(degrees: number, sides: string) => string} */
  const words = (degrees, sides) =>
    `${Number(Math.abs(degrees).toFixed(5))}° ${sides[+(degrees < 0)]}`;
  lines.clearLayers();
  for (const latitude of marks(south, north)) {
    leaflet
      .polyline(
        [
          [latitude, west],
          [latitude, east],
        ],
        style,
      )
      .addTo(lines);
    label([latitude, west], words(latitude, "NS"), "degrees").addTo(lines);
  }
  for (const longitude of marks(west, east).filter((mark) => Math.abs(mark) <= 180)) {
    leaflet
      .polyline(
        [
          [south, longitude],
          [north, longitude],
        ],
        style,
      )
      .addTo(lines);
    label([south, longitude], words(longitude, "EW"), "degrees").addTo(lines);
  }
}

/**
 * @param {HTMLElement} element which is on the page
 * @param {leaflet.Group} outlines
 */
export function baseMap(element, outlines) {
  const map = leaflet.map(element, {
    preferCanvas: true,
    attributionControl: false,
    zoomAnimation: false,
    minZoom: 1,
    maxZoom: 18,
    zoomSnap: 0.5,
  });
  const lines = leaflet.featureGroup().addTo(map);
  map.on("moveend", () => drawGraticule(map, lines));
  if (outlines.getBounds().isValid()) map.fitBounds(outlines.getBounds(), { maxZoom: 15 });
  else map.setView([20, 0], 2);
  outlines.addTo(map);
  leaflet.control.scale({ imperial: false, position: "topright" }).addTo(map);
  return map;
}
