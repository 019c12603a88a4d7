import { catalogue } from "../../../lib/phrase";

export const texts = catalogue("admin", {
  noBus: { en: "choose a bus first.", zh: "请先选择总线。" },
  portHeld: {
    en: "the running flow holds this port as {settings}. Deploy the new settings first.",
    zh: "运行中的流程正以 {settings} 占用此端口。请先部署新的设置。",
  },
  deviceAt: { en: "the {model} at address {address}", zh: "地址 {address} 上的 {model}" },
  notDeployed: { en: "this device is not deployed. Deploy it first.", zh: "此设备尚未部署。请先部署。" },
  notARead: {
    en: "{command} would change the device. Choose a command that only reads.",
    zh: "{command} 会改变设备的状态。请选择只读的指令。",
  },
});
