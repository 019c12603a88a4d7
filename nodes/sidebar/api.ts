import type { Entry } from "../../lib/journal/record";
import type { RowReport, RowState, RunReport } from "../../lib/operations/transfers/report";
import type { Schema } from "../../lib/protocol/schema";
import type { FoundDevice } from "../common/admin/api";

/** The sidebar's routes. All are POST, and fail as those in nodes/common/admin/api.ts do. */
export const SIDEBAR_ROUTES = {
  /** Read permission: `OverviewRequest` gives `Overview`. Devices are polled only while it is being asked for. */
  overview: "liquid-handling/sidebar/overview",
  /** Read permission: `{device}` gives `HistoryView`. */
  history: "liquid-handling/sidebar/history",
  /** Read permission: `{device}` gives the whole history as CSV text, in a JSON string. */
  csv: "liquid-handling/sidebar/csv",
  /** Read permission: `TaskRequest`, for a task in `Reads`, gives `TaskState`. */
  read: "liquid-handling/sidebar/read",
  /** Write permission: `TaskRequest`, for a task in `Actions`, gives `TaskState`. */
  act: "liquid-handling/sidebar/act",
  /** Read permission: `{id}` gives `TaskState`. */
  task: "liquid-handling/sidebar/task",
  /** Write permission: stops every device, and gives `StopResult`. */
  stop: "liquid-handling/sidebar/stop",
} as const;

export interface Failure {
  code: string;
  message: string;
  mayHaveMoved?: boolean;
}

export interface OverviewRequest {
  /** The device whose `detail` is wanted, and the tab that shows it. */
  device?: string;
  view?: string;
}

export interface Overview {
  buses: BusView[];
  devices: DeviceView[];
  detail?: Detail;
}

export interface BusView {
  id: string;
  name?: string;
  port: string;
  link: "simulated" | "connecting" | "open" | "down" | "closed";
  problem?: string;
}

/** The parts of `get-state`. Each kind of device has some of them. */
export interface LiveState {
  status?: string;
  homed?: boolean;
  held?: number;
  free?: number;
  temperature?: number;
  target?: number;
  heater?: boolean;
  duty?: number;
  level?: string;
  pressure?: number;
  clog?: string;
}

export interface DeviceView {
  id: string;
  title: string;
  model?: string;
  bus?: string;
  address?: number;
  simulated: boolean;
  answering: "unknown" | "answers" | "silent";
  /** The last reading, unless the latest attempt has failed. */
  state?: LiveState;
  ageMs?: number;
  /** The stroke under way. */
  stroke?: string;
  problem?: Failure;
}

export type Point = [x: number, y: number];

export interface Detail {
  device: string;
  /** Seconds before now, and °C. */
  temperatures: Point[];
  /** ms, and the board's own unit. */
  curve?: Point[];
  waiting: { command: string; seconds: number }[];
  waitingCount: number;
  /** `since`, in epoch ms, tells one reservation from the next. */
  reservation?: { holder?: string; since: number; seconds: number };
  run?: RunView;
  frames?: string[];
  /** It changes whenever the history may have. */
  recordCount?: number;
}

export interface RunView extends Pick<RunReport, "runId" | "state" | "total" | "done"> {
  doubtful?: RowReport;
  plates: PlateView[];
  /** The rows whose wells are not in `plates`. */
  rowsNotShown: number;
}

export interface PlateView {
  name?: string;
  wells: { well: string; row?: number; column?: number; state: RowState | "partial"; volume: number }[];
}

export interface HistoryView {
  /** Newest first. */
  entries: Entry[];
  problems: string[];
  /** That of `Detail`, from just before the reading. */
  recordCount: number;
}

export interface SettingView {
  name: string;
  summary: string;
  schema: Schema;
  value?: unknown;
  problem?: string;
}

export interface SearchResult {
  /** It answers as it is configured. */
  answers: boolean;
  candidates: (FoundDevice & { baudRate?: number })[];
}

/** What each task gives. */
export interface Reads {
  settings: SettingView[];
  check: string;
}

export interface Actions {
  home: undefined;
  aspirate: number;
  dispense: number;
  heat: number;
  off: undefined;
  free: boolean;
  /** The value that was read back. */
  write: unknown;
  save: undefined;
  backup: object;
  /** The names of the settings that were written. */
  restore: string[];
  address: { to: number; saved: boolean };
  find: SearchResult;
  pause: undefined;
  resume: undefined;
  cancel: undefined;
  /** On a bus that need not be deployed. */
  scan: FoundDevice[];
  separate: { to: number; saved: boolean };
}

export interface TaskRequest extends Record<string, unknown> {
  /** Made by the client. A request that is sent again gets the first one's outcome. */
  id: string;
  task: string;
  device?: string;
  value?: unknown;
}

export type TaskState<Result = unknown> =
  | { is: "running" }
  | { is: "done"; result: Result; warning?: string }
  | { is: "failed"; failure: Failure; warning?: string };

export interface StopResult {
  stopped: number;
  /** A sentence for each device that is not confirmed stopped. */
  unconfirmed: string[];
}
