// The answers of the map's routes. openapi.yaml describes their fields.

/**
 * @typedef {[number, number]} Point
 * @typedef {{name: string, at: Point}} Site
 * @typedef {{name: string, application: string, centre: ?Point, radius_m: ?number, polygons: Point[][][]}} Fence
 * @typedef {{format: string, min_zoom: number, max_zoom: number, bounds: Point[], attribution: string,
 *   version: string}} TileFile
 * @typedef {{name: string, colour: ?string, version: string}} Layer
 * @typedef {{version: string, tiles: ?{address: string, attribution: string}, tile_file: ?TileFile, layers: Layer[],
 *   cells: Site[], repeaters: Site[], geofences: Fence[]}} Backdrop
 * @typedef {{application: string, radio: string, name: ?string, at: ?Point, age_s: ?number, coarse: boolean}} Dot
 * @typedef {{key: string, at: Point, bounds: Point[], count: number, fresh: number, old: number}} Cluster
 * @typedef {{id: string, radio: Dot, age_s: number, acknowledged: boolean}} Alarm
 * @typedef {{time: string, version: string, radios: Dot[], clusters: Cluster[], emergencies: Alarm[], list: Dot[],
 *   total: number, before: number, next: ?string, bounds: Point[]}} View
 * @typedef {Dot & {age_s: number, time: string, speed_kmh: ?number, emergency: boolean, cell: ?string,
 *   geofences: string[], sender: string, heard_s: number, radius_m: ?number, history_s: ?number,
 *   estimate: ?{at: Point, uncertainty_m: number}}} Mark
 */
export {};
