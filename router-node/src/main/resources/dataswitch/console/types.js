// The API's answers, as openapi.yaml describes them.

/**
 * @typedef {{name: string, role: string, application: ?string, bodies: boolean, reasons: string[],
 *   shared_configuration: boolean}} Me
 * @typedef {{subscriber: string, gateway: ?number, name: ?string}} Endpoint
 * @typedef {{received: number, copied: number, delivered: number, dropped: number, queued: number, stored: number,
 *   handed_on: number}} Counts
 * @typedef {{by: string, since: string}} Paused
 * @typedef {{version: string, started: string, same_settings: boolean, may_deliver: boolean, shards: number,
 *   subscribers: number, queue_memory_bytes: number, queue_memory_limit_bytes: number, heap_bytes: number,
 *   heap_limit_bytes: number, ledger: Counts}} Health
 * @typedef {{name: string, state: string, answering: boolean, health: ?Health}} Member
 * @typedef {{name: string, type: string, state: string, cause: string, since: string, paused: ?Paused,
 *   gateways: number[], nodes: {node: string, state: string}[]}} Link
 * @typedef {{port: number, application: string, service: string, via: string[], subscribers: string[],
 *   paused: ?Paused, ledger: Counts}} Gateway
 * @typedef {{reason: string, cause: string, cure: string}} Drop
 * @typedef {{bounds_s: number[], counts: number[]}} Latency
 * @typedef {{time: string, nodes: Member[], ledger: Counts, drops: (Drop & {count: number})[], latency: Latency,
 *   links: Link[], gateways: Gateway[], silent_nodes: string[]}} Status
 * @typedef {{step_s: number, whole_since: ?string, silent_nodes: string[], points: {time: string, received: number,
 *   delivered: number, dropped: number, median_s: ?number, p99_s: ?number}[]}} TrafficHistory
 * @typedef {{by: string, time: string, note: ?string}} Act
 * @typedef {{id: string, application: string, radio: Endpoint, state: 'open' | 'acknowledged' | 'closed',
 *   detail: string, raised: string, last_report: string, reports: number, telegram_id: ?string,
 *   position: ?{at: [number, number], time: string}, acknowledged: ?Act, closed: ?Act, blocked: boolean,
 *   may_act: boolean}} Emergency
 * @typedef {{time: string, emergencies: Emergency[], open: number, acknowledged: number, next: ?string,
 *   warnings: string[]}} Emergencies
 * @typedef {{subscriber: string, service: string, application: string, name: ?string, groups: string[],
 *   gateways: number[]}} Subscriber
 * @typedef {{understood: boolean, subscribers: Subscriber[], total: number}} Subscribers
 * @typedef {{time: string, latitude: ?number, longitude: ?number, radius_m: ?number, speed_kmh: ?number,
 *   heard: string, geofences: string[], cell: ?string, coarse: boolean}} LastPosition
 * @typedef {{service: string, subscriber: string, application: ?string, reason: string, by: string, since: string,
 *   until: ?string}} Block
 * @typedef {{versions: {version: number, time: string, who: string, reason: string}[],
 *   nodes: {node: string, version: ?number}[]}} ConfigHistory
 * @typedef {{applied: boolean, version: number, changes: string[], warnings: string[]}} ConfigOutcome
 * @typedef {{destination: Endpoint, application: string, node: string, count: number, bytes: number, oldest_s: number,
 *   stored: boolean}} Queue
 * @typedef {{time: string, node: string, id: ?string, copy: ?number, journey: ?string,
 *   continues: ?string, step: string, gateway: string,
 *   source: ?Endpoint, destination: ?Endpoint, detail: string, stage: ?string, drop: ?Drop, size: ?number,
 *   body: ?{text: string, hex: string}, earlier: number}} Step
 * @typedef {{time: string, node: string, step: string, stage: ?string, member: ?Endpoint, detail: string}} EntryStep
 * @typedef {{id: string, copy: number, time: string,
 *   state: 'waiting' | 'sent' | 'received' | 'failed' | 'unconfirmed' | 'dropped' | 'unknown', reason: ?string,
 *   waiting_for: ?string, source: ?Endpoint, destination: ?Endpoint, size: number, parts: number, link: ?string,
 *   drop: ?Drop, steps: EntryStep[]}} Entry
 * @typedef {{entries: Entry[], next: ?string, searched_for: string[], kept_since: ?string, missing_nodes: string[],
 *   silent_nodes: string[],
 *   gaps: {node: string, from: string, to: string, cause: 'overflow' | 'unwritten' | 'crash'}[]}} Journal
 * @typedef {{day: ?string, application: ?string, gateway: ?number, direction: string, kind: string,
 *   subscriber: ?string, name: ?string, telegrams: number, parts: number, bytes: number, dropped: number}} UsageRow
 * @typedef {{application: string, gateway: number, unit: string, limit: number, used: number,
 *   level: 'ok' | 'warning' | 'exhausted'}} Quota
 * @typedef {{month: string, time_zone: string, usage: UsageRow[], next: ?string, quotas: Quota[],
 *   missing_nodes: string[], crashes: {node: string, last_saved: string}[]}} Usage
 * @typedef {{node: string, skipped: ?number, cause: string}} Gap
 * @typedef {{application: string, gateway: number, senders: string, destinations: Endpoint[], tracking: boolean,
 *   radio_services: string[], origin: string}} Route
 * @typedef {{time: string, who: string, from: string, action: string, outcome: string}} Change
 * @typedef {{early: number, on_time: number, delayed: number, late: number, obsolete: number}} Timeliness
 * @typedef {{timeliness: ?Timeliness, worst_radio: ?Endpoint, worst_success: number, error_m: ?number,
 *   estimate_error_m: ?number}} Quality
 * @typedef {{application: string, priority: number, radios: number, wanted: number, granted: number,
 *   accuracy: ?{radios: number, wanted_m: number, granted_m: ?number}, quality: ?Quality}} Share
 * @typedef {{success: number, offered: number, limit: number, braking: boolean}} Channel
 * @typedef {{radio: string, gateway: number, name: ?string, wanted_interval_s: number, granted_interval_s: number,
 *   wanted_distance_m: number, granted_distance_m: number, distance_support: string,
 *   told: boolean, too_often: boolean, asked_by: string[]}} Grant
 * @typedef {{name: string, condition: 'idle' | 'safe' | 'full' | 'overloaded', dry_run: boolean,
 *   budget: number, wanted: number, granted: number, seen: ?number,
 *   other: ?number, channel: ?Channel, applications: Share[], radios?: Grant[]}} Cell
 * @typedef {{safe_offered: number, offered: number[], throughput: number[]}} Curve
 */

/**
 * What a page is given. `signal` ends when the operator leaves it.
 * @typedef {{root: HTMLElement, me: Me, query: URLSearchParams, signal: AbortSignal}} Visit
 */

export {};
