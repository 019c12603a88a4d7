import { catalogue } from "../../lib/phrase";

export const texts = catalogue("worklistNode", {
  otherRun: {
    en: "this pump's run is {runId}. Give that id, or none",
    zh: "此泵的运行是 {runId}。请提供该 ID，或不提供",
  },
  probeGone: {
    en: 'the run was watched by the probe board "{probe}", which is not deployed. Deploy it, or cancel the run.',
    zh: "此运行由探针板“{probe}”监测，但它未部署。请部署该设备，或取消运行。",
  },
});
