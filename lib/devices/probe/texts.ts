import { catalogue } from "../../phrase";

export const texts = catalogue("probe", {
  sensorFault: {
    en: "its temperature sensor is open or shorted. Check the sensor's wires, then send clear-heater-fault.",
    zh: "温度传感器开路或短路。请检查传感器接线，然后发送 clear-heater-fault。",
  },
  answersAsMotor: {
    en: "it answers as a pump or an axis does.",
    zh: "它的应答与泵或运动轴相同。",
  },
  collision: {
    en: "the needle has hit something. Stop the axis and back it off.",
    zh: "针发生了碰撞。请停止运动轴并将针退回。",
  },
  notEntered: {
    en: "the needle has not entered the liquid within {seconds} s. Stop the axis, and check the well and the level sensitivity.",
    zh: "针在 {seconds} 秒内没有进入液体。请停止运动轴，并检查孔位和液面灵敏度。",
  },
  notLeft: {
    en: "the needle has not left the liquid within {seconds} s. Stop the axis, and check the well and the level sensitivity.",
    zh: "针在 {seconds} 秒内没有离开液体。请停止运动轴，并检查孔位和液面灵敏度。",
  },
  levelDetectionOff: {
    en: "its level detection is off, so it would miss the surface. It may have restarted. Stop the axis, and check the board's power.",
    zh: "液面探测处于关闭状态，会错过液面。针板可能重启过。请停止运动轴，并检查针板电源。",
  },
  levelLost: {
    en: "it was restarted or its level was reset during the wait, so it may have missed the surface. Stop the axis.",
    zh: "等待期间针板重启过或液面状态被复位，可能已错过液面。请停止运动轴。",
  },
  clog: {
    en: "{name} raised the alarm {alarm}. The plunger made its whole stroke, but the liquid may not have followed. Clear the needle.",
    zh: "{name} 发出了 {alarm} 报警。柱塞已走完全程，但液体可能没有随之移动。请疏通针头。",
  },
  curveIncomplete: { en: "The pressure curve is incomplete: {cause}", zh: "压力曲线不完整：{cause}" },
  alarmUnread: {
    en: "The clog alarm could not be read, so the stroke was unwatched: {cause}",
    zh: "无法读取堵针报警，本次行程未受监视：{cause}",
  },
  alarmCleared: {
    en: "The stroke was unwatched: another pump's stroke cleared the clog alarm of {name} meanwhile. Let pumps that share a probe take turns.",
    zh: "本次行程未受监视：其间另一台泵的行程清除了 {name} 的堵针报警。请让共用一块针板的泵轮流工作。",
  },
  simulatedProbe: {
    en: "The stroke was unwatched: the pump is real, but {name} is simulated, so its curve and its clog alarm are made up.",
    zh: "本次行程未受监视：泵是真实设备，而 {name} 是模拟设备，其压力曲线和堵针报警都不是实测结果。",
  },
  strokeUnwatched: {
    en: "The stroke was unwatched: clog detection on {name} was off at its end, so a clog would have raised no alarm. The board may have restarted.",
    zh: "本次行程未受监视：行程结束时 {name} 的堵针检测处于关闭状态，即使堵针也不会报警。针板可能重启过。",
  },
});
