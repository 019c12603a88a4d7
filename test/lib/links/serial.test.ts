import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { slcanConnector } from "../../../lib/links/can-adapters";
import { listPorts } from "../../../lib/links/ports";
import { portIdentity, serialConnector } from "../../../lib/links/serial";
import { explainOpenFailure } from "../../../lib/links/serial-faults";
import { temporaryFolder } from "../../../scripts/harness/system";
import { assertRefused } from "../../support/link-recorder";

const serial = (path: string) => serialConnector({ path, baudRate: 115200, parity: "none", stopBits: 1 });
const onPosix = process.platform === "win32" ? it.skip : it;

describe("a serial port that does not open", () => {
  it("is missing", async () => {
    await assertRefused(serial("COM250"), "no port: check path", /"COM250".*Plug the adapter in/);
    await assertRefused(serial(""), "no port: check path", /choose its port/);
  });

  onPosix("is an ordinary file, which stays untouched, or a folder", async () => {
    const folder = temporaryFolder("port");
    const file = join(folder, "notes");
    writeFileSync(file, "text");
    for (const path of [file, folder]) await assertRefused(serial(path), "not a serial port", /such as/);
    await assertRefused(slcanConnector({ path: file, bitrate: 1e6 }), "not a serial port", /notes/);
    assert.equal(readFileSync(file, "utf8"), "text");
  });

  it("is a CAN adapter without that bit rate", async () => {
    await assertRefused(slcanConnector({ path: "COM250", bitrate: 9600 }), "link failed", /no bit rate 9600/);
  });

  // As serialport's native code words them on Linux, macOS and Windows.
  const TEXTS = {
    "Error: No such file or directory, cannot open PORT": "no port: check path",
    "Error: No such device or address, cannot open PORT": "no port: check path",
    "Opening PORT: File not found": "no port: check path",
    "Opening PORT: Unknown error code 3": "no port: check path",
    "Error Resource temporarily unavailable Cannot lock port": "port busy: free it",
    "Error: Device or resource busy, cannot open PORT": "port busy: free it",
    "Error: Resource busy, cannot open PORT": "port busy: free it",
    "Opening PORT: Access denied": "port busy: free it",
    "Error: Permission denied, cannot open PORT": "no permission",
    "Error: Operation not permitted, cannot open PORT": "no permission",
    "Error: Inappropriate ioctl for device setting custom baud rate of 115200": "not a serial port",
    "Error: Input/output error setting custom baud rate of 115200": "not a serial port",
    "Open (GetCommState): Unknown error code 1": "not a serial port",
    "Open (SetCommState): The parameter is incorrect": "link failed",
    "Opening PORT: Unknown error code 31": "link failed",
  };
  for (const [text, hint] of Object.entries(TEXTS)) {
    it(`"${text}" is "${hint}"`, () => {
      const fault = explainOpenFailure("PORT", new Error(text));
      assert.equal(fault.hint, hint);
      assert.match(fault.message, /PORT/);
    });
  }
});

describe("a serial port's identity", () => {
  onPosix("is the same through a symlink", () => {
    const folder = temporaryFolder("port");
    writeFileSync(join(folder, "ttyUSB0"), "");
    symlinkSync("ttyUSB0", join(folder, "pump"));
    assert.equal(serial(join(folder, "pump")).identity(), serial(join(folder, "ttyUSB0")).identity());
    assert.notEqual(serial(join(folder, "ttyUSB1")).identity(), serial(join(folder, "ttyUSB2")).identity());
  });

  onPosix("is the same for both names on macOS", () => {
    assert.equal(portIdentity("/dev/cu.usbserial-1", "darwin"), portIdentity("/dev/tty.usbserial-1", "darwin"));
  });

  it("ignores letter case and the device prefix on Windows", () => {
    assert.equal(portIdentity("\\\\.\\com10", "win32"), portIdentity("COM10", "win32"));
  });
});

describe("the list of ports", () => {
  const noUdevadm = () => Promise.reject(new Error("spawn udevadm ENOENT"));

  onPosix("is read from the device folder where udevadm is missing", async () => {
    const deviceFolder = temporaryFolder("dev");
    for (const name of ["ttyS0", "ttyUSB10", "ttyUSB2", "tty1", "null"]) writeFileSync(join(deviceFolder, name), "");
    mkdirSync(join(deviceFolder, "serial/by-id"), { recursive: true });
    symlinkSync("../../ttyUSB2", join(deviceFolder, "serial/by-id/usb-FTDI"));
    symlinkSync("../../ttyUSB3", join(deviceFolder, "serial/by-id/usb-gone"));
    assert.deepEqual(await listPorts({ list: noUdevadm, deviceFolder }), [
      { path: join(deviceFolder, "serial/by-id/usb-FTDI"), description: "ttyUSB2" },
      ...["ttyUSB2", "ttyUSB10", "ttyS0"].map((name) => ({ path: join(deviceFolder, name) })),
    ]);
  });

  it("gives the system's descriptions, and is empty where nothing can be read", async () => {
    const deviceFolder = join(temporaryFolder("dev"), "none");
    const list = async () => [{ path: "COM10", friendlyName: "CH340", manufacturer: "wch" }, { path: "COM3" }];
    assert.deepEqual(await listPorts({ list, deviceFolder }), [
      { path: "COM3" },
      { path: "COM10", description: "CH340" },
    ]);
    assert.deepEqual(await listPorts({ list: noUdevadm, deviceFolder }), []);
  });
});
