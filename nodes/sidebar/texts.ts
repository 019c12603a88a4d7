import { catalogue } from "../../lib/phrase";

export const texts = catalogue("sidebar", {
  badId: { en: "a task needs an id of 1 to {longest} characters.", zh: "任务需要一个 1 至 {longest} 个字符的 ID。" },
  idTaken: { en: "this id belongs to another request. Use a new one.", zh: "此 ID 已用于另一个请求。请使用新的 ID。" },
  unknownTask: {
    en: "there is no task {task} here. Give one of: {known}.",
    zh: "此处没有任务 {task}。可用的任务：{known}。",
  },
  tooManyTasks: {
    en: "{most} tasks from editors are under way. Wait until some have ended.",
    zh: "已有 {most} 个来自编辑器的任务在进行。请等待其中一些结束。",
  },
  taskForgotten: {
    en: "Node-RED has restarted, so the outcome is not known here. The history shows what ran.",
    zh: "Node-RED 已重启，此处无法得知结果。请在历史记录中查看已执行的操作。",
  },
  unknownSetting: { en: "this device has no setting {name}.", zh: "此设备没有设置项 {name}。" },
  otherReservation: {
    en: "that reservation has ended, and another has begun. It was not freed.",
    zh: "该预留已结束，当前是另一个预留，因此未释放。",
  },
  worklistNodeGone: {
    en: "the worklist node that started this run is not running. Send resume to another worklist node, or cancel the run.",
    zh: "启动此次运行的工作列表节点未在运行。请向另一个工作列表节点发送 resume，或取消此次运行。",
  },
  lineInUse: {
    en: "Other baud rates were not tried, because another device on this bus answers or has work.",
    zh: "未尝试其他波特率，因为此总线上的另一台设备有应答或正在工作。",
  },
  otherPort: {
    en: "Other baud rates were not tried, because the bus has changes that are not deployed.",
    zh: "未尝试其他波特率，因为此总线有尚未部署的修改。",
  },
  addressInUse: {
    en: "the deployed device {device} has this address. Use its Tools tab to change the address.",
    zh: "已部署的设备 {device} 正在使用此地址。请在它的“工具”页中更改地址。",
  },
});
