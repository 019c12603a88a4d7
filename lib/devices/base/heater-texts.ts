import { catalogue } from "../../phrase";

export const texts = catalogue("heater", {
  targetOverLimit: {
    en: "the target of {celsius} °C is over the limit of {limit} °C. Set a lower target, or raise the limit in the device node.",
    zh: "目标温度 {celsius} °C 超过上限 {limit} °C。请降低目标温度，或在设备节点中提高上限。",
  },
  storedOverLimit: {
    en: "the stored target of {celsius} °C is over the limit of {limit} °C. Set a lower target, or raise the limit in the device node.",
    zh: "设备中保存的目标温度 {celsius} °C 超过上限 {limit} °C。请降低目标温度，或在设备节点中提高上限。",
  },
  roundedOverLimit: {
    en: "the target, rounded to the device's resolution, is {celsius} °C and over the limit of {limit} °C. Set a lower target, or raise the limit in the device node.",
    zh: "目标温度按设备分辨率取整后为 {celsius} °C，超过上限 {limit} °C。请降低目标温度，或在设备节点中提高上限。",
  },
  noMeasurement: {
    en: "the {model} documents no measured temperature. Read its target instead.",
    zh: "{model} 的手册没有提供实测温度。请改为读取目标温度。",
  },
  cannotWait: {
    en: "the {model} documents no measured temperature to wait for. Set its target without a wait or a profile.",
    zh: "{model} 的手册没有提供可供等待的实测温度。请直接设定目标温度，不要使用等待或温度程序。",
  },
  noSwitch: {
    en: "the {model} documents no off switch, so its output has to be cut by other means.",
    zh: "{model} 的手册没有提供关闭输出的命令，必须用其他方式切断输出。",
  },
  otherGain: {
    en: "holds {stored} as its gain {gain}, not {wanted}. Check that the board has this channel.",
    zh: "设备中的增益 {gain} 是 {stored}，而不是 {wanted}。请检查该板是否有此通道。",
  },
  otherTarget: {
    en: "holds a target of {stored} °C, not {wanted} °C. Check its input range and lock.",
    zh: "设备中的目标温度是 {stored} °C，而不是 {wanted} °C。请检查它的量程和参数锁。",
  },
  stillOn: {
    en: "{name} took the command but still reports its output on. Cut its power.",
    zh: "{name} 接受了命令，但仍报告输出处于开启状态。请切断它的电源。",
  },
  stillOff: {
    en: "{name} took the command but still reports its output off. Check it for an alarm or a lock.",
    zh: "{name} 接受了命令，但仍报告输出处于关闭状态。请检查是否有报警或参数锁。",
  },
  isOff: { en: "The heater is off.", zh: "加热已关闭。" },
  notOff: {
    en: "The heater could NOT be turned off, so cut its power: {cause}",
    zh: "未能关闭加热，请切断它的电源：{cause}",
  },
  cancelledByOff: {
    en: "the heater was switched off, which cancelled this message.",
    zh: "加热被关闭，这条消息因此取消。",
  },
  cancelledByTarget: { en: "a newer target ended this wait.", zh: "新的目标温度结束了这次等待。" },
  foundOff: {
    en: "the heater is off, although nothing here switched it off. It may have restarted. Check its power, then set the temperature again.",
    zh: "加热处于关闭状态，但并非由这里关闭。设备可能重启过。请检查电源，然后重新设定温度。",
  },
  targetChanged: {
    en: "its target has changed from {wanted} °C to {stored} °C, by a restart, its front panel or another program.",
    zh: "它的目标温度已从 {wanted} °C 变为 {stored} °C，原因可能是重启、面板操作或其他程序。",
  },
  leftOn: { en: "The heater has not been switched off.", zh: "加热没有被关闭。" },
  overTemperature: {
    en: "it is at {measured} °C, more than {margin} °C over its limit of {limit} °C. Check its relay, its sensor and its gains.",
    zh: "温度已达 {measured} °C，比上限 {limit} °C 高出 {margin} °C 以上。请检查继电器、传感器和 PID 参数。",
  },
  notSettled: {
    en: "did not settle at {target} °C within {seconds} s; it is at {measured} °C.",
    zh: "未能在 {seconds} 秒内稳定在 {target} °C；当前为 {measured} °C。",
  },
  tooFewReadings: {
    en: "the hold at {target} °C could not be watched, because the readings came too far apart for over {seconds} s. Lighten the load on the bus or on Node-RED.",
    zh: "读数间隔过长的时间已超过 {seconds} 秒，无法监视 {target} °C 的保温过程。请减轻总线或 Node-RED 的负载。",
  },
  holdRestartedOutside: {
    en: "The hold was restarted, because the temperature left the tolerance.",
    zh: "温度超出了容差范围，保温已重新计时。",
  },
  holdRestartedUnwatched: {
    en: "The hold was restarted, because the temperature went unwatched for {seconds} s.",
    zh: "有 {seconds} 秒未能监视温度，保温已重新计时。",
  },
  holdExtended: {
    en: "The hold was extended, because the temperature went unwatched for {seconds} s.",
    zh: "有 {seconds} 秒未能监视温度，保温时间已相应延长。",
  },
});
