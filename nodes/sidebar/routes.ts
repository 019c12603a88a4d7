import type { NodeAPI } from "node-red";
import { Job } from "../../lib/devices/base/job";
import { LhError } from "../../lib/errors";
import { shown } from "../../lib/input/quantity";
import { readHistory, type History } from "../../lib/journal/history";
import { historyCsv } from "../../lib/journal/history-csv";
import { hardwareCheck } from "../../lib/operations/hardware-check";
import { render, type Language } from "../../lib/phrase";
import { routeAdder } from "../common/admin/answer";
import { deployedDeviceNode } from "../common/admin/read-device";
import { runtimeState } from "../common/config/runtime-state";
import { ADDRESS_TASKS } from "./address-tasks";
import { SIDEBAR_ROUTES as ROUTES, type Actions, type HistoryView, type Reads, type TaskState } from "./api";
import { CONTROL_TASKS } from "./control-tasks";
import { failureOf } from "./failure";
import { Monitors } from "./monitors";
import { Overviews } from "./overview";
import { RUN_TASKS } from "./run-tasks";
import { readSettings, SETTINGS_TASKS } from "./settings-tasks";
import { stopAll } from "./stop-all";
import { onAnyDevice, type Task, type TaskTable } from "./task-context";
import { Tasks } from "./tasks";
import { texts } from "./texts";

const HISTORY_SHOWN = 50;

const ACTIONS: TaskTable<Actions> = { ...CONTROL_TASKS, ...SETTINGS_TASKS, ...RUN_TASKS, ...ADDRESS_TASKS };

const READS: TaskTable<Reads> = {
  settings: readSettings,
  check: onAnyDevice(async ({ RED, state, monitors, device, job }) => {
    const dialect = [...state.buses].find(({ bus }) => bus === device.bus)?.dialect ?? "";
    const setting = [`Bus: ${dialect}`, `Node-RED ${await RED.version()}`];
    return monitors.of(device).withinShare(() => hardwareCheck(device, job, setting), job.signal);
  }),
};

function jobIn(language: Language): Job {
  return Object.assign(new Job(), { language });
}

export function addSidebarRoutes(RED: NodeAPI): void {
  const state = runtimeState(RED);
  const monitors = new Monitors(state);
  const overviews = new Overviews(state, monitors);
  const tasks = new Tasks();
  const post = routeAdder(RED, "post");
  /** Of the tasks under way, since a scan has no device through which a shutdown would reach it. */
  const jobs = new Set<Job>();
  state.lifecycle.cancelForShutdown.add(() => jobs.forEach((job) => job.cancel(state.lifecycle.interruption())));

  function start(table: Record<string, Task<unknown>>, request: Record<string, unknown>, { language }: Job): unknown {
    const [name, task] = Object.entries(table).find(([known]) => known === request.task) ?? [];
    if (!task)
      throw new LhError("INVALID_INPUT", texts.unknownTask({ task: shown(request.task), known: Object.keys(table) }));
    return tasks.start(request, async (id): Promise<TaskState> => {
      const job = jobIn(language);
      job.details.command = name;
      job.audit.commandId = id;
      const warning = (): string | undefined => job.details.warning && state.devices.asInEditor(job.details.warning);
      jobs.add(job);
      try {
        return { is: "done", result: await task({ RED, state, monitors, id, request, job }), warning: warning() };
      } catch (error) {
        return { is: "failed", failure: failureOf(error, { language, devices: state.devices }), warning: warning() };
      } finally {
        jobs.delete(job);
      }
    });
  }

  function historyOf(id: unknown, { signal }: Job, last?: number): Promise<History> {
    const device = state.devices.historyFilter(deployedDeviceNode(RED, id));
    return readHistory(state.storage.journal, { device, last }, signal);
  }

  post("read", ROUTES.overview, (request, { language }) => overviews.get(request, language));
  post("read", ROUTES.history, async ({ device }, job): Promise<HistoryView> => {
    const { recordCount } = state.storage.journal;
    const { entries, problems } = await historyOf(device, job, HISTORY_SHOWN);
    return {
      entries: entries.reverse(),
      problems: problems.map((problem) => render(problem, job.language)),
      recordCount,
    };
  });
  post("read", ROUTES.csv, async ({ device }, job) => historyCsv((await historyOf(device, job)).entries));
  post("read", ROUTES.task, ({ id }) => tasks.stateOf(id));
  post("read", ROUTES.read, (request, job) => start(READS, request, job));
  post("write", ROUTES.act, (request, job) => start(ACTIONS, request, job));
  post("write", ROUTES.stop, (_request, { language }) => stopAll(state, () => jobIn(language)));
}
