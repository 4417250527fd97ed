// The part of Leaflet that the maps use. Debian has no package of its types.
declare module "*/leaflet.esm.min.js" {
  type Position = [latitude: number, longitude: number] | LatLng;
  interface LatLng {
    lat: number;
    lng: number;
    wrap(): LatLng;
  }
  interface Point {
    x: number;
    y: number;
    add(offset: [number, number]): Point;
  }
  interface MouseEvent {
    latlng: LatLng;
    containerPoint: Point;
  }
  interface PathStyle {
    color?: string;
    weight?: number;
    dashArray?: string;
    fillColor?: string;
    fillOpacity?: number;
    radius?: number;
    interactive?: boolean;
    bubblingMouseEvents?: boolean;
  }
  export interface Bounds {
    isValid(): boolean;
    getSouth(): number;
    getWest(): number;
    getNorth(): number;
    getEast(): number;
  }
  export interface Layer {
    addTo(parent: Map | Group): this;
    on(event: "click", listener: (event: MouseEvent) => void): this;
  }
  export interface Group extends Layer {
    clearLayers(): this;
    getBounds(): Bounds;
  }
  export interface Map {
    on(event: "click", listener: (event: MouseEvent) => void): this;
    on(event: "moveend", listener: () => void): this;
    fitBounds(bounds: Bounds, options?: { maxZoom?: number; padding?: [number, number] }): this;
    setView(centre: Position, zoom: number): this;
    getBounds(): Bounds;
    containerPointToLatLng(point: Point): LatLng;
    latLngToContainerPoint(position: Position): Point;
    openPopup(content: HTMLElement, at: Position, options?: { maxHeight: number }): this;
    closePopup(): this;
  }
  export function map(element: HTMLElement, options: Record<string, boolean | number>): Map;
  export function featureGroup(): Group;
  export function geoJSON(
    data: unknown,
    options?: PathStyle & {
      pointToLayer: (feature: unknown, at: LatLng) => Layer;
    },
  ): Group;
  export function circleMarker(at: Position, style: PathStyle): Layer;
  export function polyline(points: Position[], style: PathStyle): Layer;
  export function latLngBounds(points: Position[]): Bounds;
  export function divIcon(options: {
    html: HTMLElement;
    className: string;
    iconSize: null;
  }): object;
  export function marker(
    at: Position,
    options: { icon: object; interactive: false; keyboard: false },
  ): Layer;
  export const control: { scale(options: { imperial: boolean; position: string }): Layer };
}
