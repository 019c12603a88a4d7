import { messageOf } from "../errors";
import { LinkFault } from "./link";

function missingPort(path: string): LinkFault {
  return new LinkFault(
    "no port: check path",
    `There is no serial port "${path}". Plug the adapter in, or choose its port in the bus node. ` +
      "In Docker, pass it in with --device.",
  );
}

export function notASerialPort(path: string): LinkFault {
  return new LinkFault(
    "not a serial port",
    `${path} is not a serial port. Choose the adapter's port in the bus node, such as /dev/ttyUSB0 or COM3.`,
  );
}

export function unplugged(path: string, error: unknown): LinkFault {
  return new LinkFault(
    "unplugged: replug",
    `The serial port ${path} has gone (${messageOf(error)}). Plug the adapter in again: the bus reconnects by itself.`,
  );
}

export function stalledPort(path: string): LinkFault {
  return new LinkFault(
    "link failed",
    `The serial port ${path} takes no more data. If this goes on, unplug the adapter and plug it in again.`,
  );
}

/** serialport's errors have no code, only the system's English text. Windows says "Access denied" for a busy port. */
export function explainOpenFailure(path: string, error: unknown): LinkFault {
  const text = messageOf(error);
  const cause = path ? text.replaceAll(path, "") : text;
  if (/no such (file|device)|file not found|not a directory|error code 3$|is not a valid port/i.test(cause)) {
    return missingPort(path);
  }
  if (/cannot lock port|resource busy|access denied/i.test(cause)) {
    return new LinkFault(
      "port busy: free it",
      `The serial port ${path} is in use. Close the program or remove the other Node-RED node that holds it.`,
    );
  }
  if (/permission denied|operation not permitted/i.test(cause)) {
    return new LinkFault(
      "no permission",
      `This user may not open ${path}. Add the user who runs Node-RED to the port's group ` +
        "(sudo usermod -aG dialout USER), then log in again. In Docker, use --device and --group-add.",
    );
  }
  if (/inappropriate ioctl|is a directory|GetCommState|input\/output error setting/i.test(cause)) {
    return notASerialPort(path);
  }
  return new LinkFault(
    "link failed",
    `The serial port ${path} did not open (${text}). Check that the adapter supports the bus node's settings.`,
  );
}
