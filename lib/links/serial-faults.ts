import { messageOf, textOfError } from "../errors";
import { LinkFault } from "./link";
import { texts } from "./texts";

export function notASerialPort(path: string): LinkFault {
  return new LinkFault("not a serial port", texts.notASerialPort({ path }));
}

/** serialport's errors have no code, only the system's English text. Windows says "Access denied" for a busy port. */
export function explainOpenFailure(path: string, error: unknown): LinkFault {
  if (error instanceof LinkFault) return error;
  const cause = path ? messageOf(error).replaceAll(path, "") : messageOf(error);
  if (/no such (file|device)|file not found|not a directory|error code 3$|is not a valid port/i.test(cause)) {
    return new LinkFault("no port: check path", texts.missingPort({ path }));
  }
  if (/cannot lock port|resource busy|access denied/i.test(cause)) {
    return new LinkFault("port busy: free it", texts.busyPort({ path }));
  }
  if (/permission denied|operation not permitted/i.test(cause)) {
    return new LinkFault("no permission", texts.noPermission({ path }));
  }
  if (/inappropriate ioctl|is a directory|GetCommState|input\/output error setting/i.test(cause)) {
    return notASerialPort(path);
  }
  return new LinkFault("link failed", texts.portDidNotOpen({ path, cause: textOfError(error) }));
}
