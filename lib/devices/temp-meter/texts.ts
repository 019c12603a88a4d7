import { catalogue } from "../../phrase";

export const texts = catalogue("temp-meter", {
  impossibleFormat: {
    en: "reports decimals {decimals} and fahrenheit {fahrenheit}, so its temperatures cannot be read. Check its front panel.",
    zh: "报告的 decimals 为 {decimals}、fahrenheit 为 {fahrenheit}，因此无法读取温度。请检查仪表面板。",
  },
  formatChanged: {
    en: "its decimals or unit changed during the reading. Read again.",
    zh: "读取过程中小数位数或单位发生了变化。请重新读取。",
  },
  sensorFault: {
    en: "its temperature sensor is broken or not connected. Check the sensor's wires.",
    zh: "温度传感器损坏或未连接。请检查传感器接线。",
  },
  roomInFahrenheit: {
    en: "the temp-meter documents no unit for the room temperature while it shows °F. Switch its front panel to °C first.",
    zh: "仪表以 °F 显示时，手册没有说明室温的单位。请先在面板上切换为 °C。",
  },
  otherRegisters: {
    en: "its registers hold values that the meter cannot have.",
    zh: "它的寄存器中有该仪表不可能出现的值。",
  },
});
