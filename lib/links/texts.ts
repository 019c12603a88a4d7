import { catalogue } from "../phrase";

export const texts = catalogue("link", {
  failed: { en: "{name} failed: {cause}.", zh: "{name} 出错：{cause}。" },

  noSerialport: {
    en: 'The serialport package did not load ({cause}). Run "npm rebuild @serialport/bindings-cpp --build-from-source" in the Node-RED user folder, which needs a compiler and Python, and restart. The tcp, socketcan and simulated links work without it.',
    zh: "serialport 包未能加载（{cause}）。请在 Node-RED 用户目录中运行“npm rebuild @serialport/bindings-cpp --build-from-source”（需要编译器和 Python），然后重启。tcp、socketcan 和模拟连接不需要它。",
  },
  missingPort: {
    en: 'There is no serial port "{path}". Plug the adapter in, or choose its port in the bus node. In Docker, pass it in with --device.',
    zh: "找不到串口“{path}”。请插入适配器，或在总线节点中选择它的端口。在 Docker 中请用 --device 传入。",
  },
  notASerialPort: {
    en: "{path} is not a serial port. Choose the adapter's port in the bus node, such as /dev/ttyUSB0 or COM3.",
    zh: "{path} 不是串口。请在总线节点中选择适配器的端口，例如 /dev/ttyUSB0 或 COM3。",
  },
  unplugged: {
    en: "The serial port {path} has gone ({cause}). Plug the adapter in again: the bus reconnects by itself.",
    zh: "串口 {path} 已断开（{cause}）。请重新插入适配器，总线会自动重连。",
  },
  stalledPort: {
    en: "The serial port {path} takes no more data. If this goes on, unplug the adapter and plug it in again.",
    zh: "串口 {path} 不再接收数据。如果持续如此，请拔下适配器再重新插入。",
  },
  busyPort: {
    en: "The serial port {path} is in use. Close the program or remove the other Node-RED node that holds it.",
    zh: "串口 {path} 已被占用。请关闭占用它的程序，或删除占用它的其他 Node-RED 节点。",
  },
  noPermission: {
    en: "This user may not open {path}. Add the user who runs Node-RED to the port's group (sudo usermod -aG dialout USER), then log in again. In Docker, use --device and --group-add.",
    zh: "当前用户无权打开 {path}。请把运行 Node-RED 的用户加入该端口所属的组（sudo usermod -aG dialout USER），然后重新登录。在 Docker 中请使用 --device 和 --group-add。",
  },
  portDidNotOpen: {
    en: "The serial port {path} did not open ({cause}). Check that the adapter supports the bus node's settings.",
    zh: "串口 {path} 未能打开（{cause}）。请确认适配器支持总线节点的设置。",
  },
  driverHangs: { en: "its driver does not answer", zh: "其驱动程序没有响应" },

  noTcpPort: {
    en: "the property port is empty. Give the gateway's TCP port.",
    zh: "属性 port 为空。请填写网关的 TCP 端口。",
  },
  twoTcpPorts: {
    en: 'the host "{typed}" names the port {inHost}, but the property port is {port}. Give the port in one place.',
    zh: "主机“{typed}”中写的端口是 {inHost}，而属性 port 是 {port}。请只在一处填写端口。",
  },
  notAHost: {
    en: 'the host "{typed}" is not a name or an IP address. Write it like 192.168.1.20, gateway.local or 192.168.1.20:4001.',
    zh: "主机“{typed}”不是名称或 IP 地址。请写成 192.168.1.20、gateway.local 或 192.168.1.20:4001 的形式。",
  },
  refused: {
    en: "Nothing accepts a connection at {name}. Check the port number, that the gateway is in TCP server mode, and that no other client holds it.",
    zh: "{name} 不接受连接。请检查端口号，确认网关处于 TCP 服务器模式，且未被其他客户端占用。",
  },
  unreachable: {
    en: "The gateway {name} cannot be reached ({cause}). Check its name or address, its power and its cable.",
    zh: "无法连接网关 {name}（{cause}）。请检查其名称或地址、电源和网线。",
  },
  noAnswer: { en: "no answer", zh: "没有响应" },
  noHost: { en: "no host is given", zh: "未填写主机" },
  gatewayLost: {
    en: "The connection to the gateway {name} ended ({cause}). Check its power and its cable, and that no other client takes it over: the bus reconnects by itself.",
    zh: "与网关 {name} 的连接已中断（{cause}）。请检查其电源和网线，并确认没有其他客户端抢占。总线会自动重连。",
  },
  hungUpOnRequest: {
    en: "It hung up without answering any request, so its mode is a likely cause: it must be a transparent TCP server, not in Modbus TCP or telnet mode.",
    zh: "它未应答任何请求就断开了连接，因此很可能是模式不对：它必须是透明传输的 TCP 服务器，而不能处于 Modbus TCP 或 telnet 模式。",
  },
  gatewayClosed: { en: "the gateway closed it", zh: "网关关闭了连接" },
  gatewayStalled: { en: "it takes no more data", zh: "它不再接收数据" },

  noSocketcan: {
    en: 'The socketcan package did not load ({cause}). It needs Linux and a compiler: install build-essential and python3, run "npm install socketcan@^4.0.7" in the Node-RED user folder, and restart. The slcan, usb-can-a and tcp links work without it.',
    zh: "socketcan 包未能加载（{cause}）。它需要 Linux 和编译器：请安装 build-essential 和 python3，在 Node-RED 用户目录中运行“npm install socketcan@^4.0.7”，然后重启。slcan、usb-can-a 和 tcp 连接不需要它。",
  },
  noInterface: {
    en: 'There is no CAN interface "{name}". Plug the adapter in, and look up its name with "ip link show type can". In Docker, use --network host.',
    zh: "找不到 CAN 接口“{name}”。请插入适配器，并用“ip link show type can”查看其名称。在 Docker 中请使用 --network host。",
  },
  interfaceDown: {
    en: 'The CAN interface {name} is down. Bring it up at the devices\' bit rate: "sudo ip link set {name} up type can bitrate 1000000".',
    zh: "CAN 接口 {name} 未启用。请按设备的比特率启用它：“sudo ip link set {name} up type can bitrate 1000000”。",
  },
  busOff: {
    en: 'The CAN interface {name} is bus-off. Check the wiring, the termination and the bit rate, then run "sudo ip link set {name} down" and "sudo ip link set {name} up".',
    zh: "CAN 接口 {name} 处于总线关闭（bus-off）状态。请检查接线、终端电阻和比特率，然后依次运行“sudo ip link set {name} down”和“sudo ip link set {name} up”。",
  },
  canSendFailed: {
    en: "The CAN interface {name} failed to send ({cause}).",
    zh: "CAN 接口 {name} 发送失败（{cause}）。",
  },
  canUnacknowledged: {
    en: "The CAN interface {name} cannot send, as no device acknowledges. Check power, wiring, termination and the bit rate.",
    zh: "没有设备确认，CAN 接口 {name} 无法发送。请检查电源、接线、终端电阻和比特率。",
  },
  canFrameFailed: {
    en: "The CAN interface {name} gave a frame that could not be handled ({cause}).",
    zh: "CAN 接口 {name} 收到了无法处理的帧（{cause}）。",
  },
  canInterrupted: {
    en: "The CAN interface {name} was interrupted. The bus reconnects by itself.",
    zh: "CAN 接口 {name} 被中断。总线会自动重连。",
  },
});
