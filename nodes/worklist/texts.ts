import { catalogue } from "../../lib/phrase";

export const texts = catalogue("worklistNode", {
  otherRun: {
    en: "this pump's run is {runId}. Give that id, or none",
    zh: "此泵的运行是 {runId}。请提供该 ID，或不提供",
  },
  actionAsPayload: {
    en: "To {word} a run, put that word in msg.action, not in the payload.",
    zh: "要执行 {word}，请把这个词放在 msg.action 中，而不是 payload 中。",
  },
  oneLine: {
    en: "This message is one line of a file. Have the read file node send the whole file as a single Buffer.",
    zh: "这条消息只是文件中的一行。请让读取文件节点把整个文件作为一个 Buffer 发送。",
  },
  notAFile: {
    en: "The payload must be the file's content, not its name: put a read file node in front.",
    zh: "payload 必须是文件的内容而不是文件名：请在前面加一个读取文件节点。",
  },
  probeGone: {
    en: 'the run was watched by the probe board "{probe}", which is not deployed. Deploy it, or cancel the run.',
    zh: "此运行由吸液针板“{probe}”监测，但它未部署。请部署该设备，或取消运行。",
  },
});
