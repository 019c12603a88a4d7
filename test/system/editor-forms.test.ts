import assert from "node:assert/strict";
import { ROUTES } from "../../nodes/common/admin/api";
import { until } from "../../scripts/harness/system";
import { describeStack } from "../../scripts/harness/toolchains";
import { BENCH, EDITOR_STACKS, placed, TAB, useEditor } from "../support/editor";

const num = (volume: string) => ({ volume, volumeType: "num" });

/** Each node, and why it is marked. */
const FAULTY: [{ type: string; [property: string]: unknown }, RegExp][] = [
  [{ type: "lh-aspirate", device: "pump", ...num("251") }, /^Volume: .*whole number: 1 to 250 µL/],
  [{ type: "lh-aspirate", ...num("2.5") }, /^Volume: .*whole number: 1 to 5000 µL/],
  [{ type: "lh-aspirate", ...num("") }, /^Volume: Fill/],
  [{ type: "lh-aspirate", volume: "all", volumeType: "str" }, /^Volume/],
  [{ type: "lh-aspirate", volume: "1,000", volumeType: "str" }, /decimals or thousands/],
  [{ type: "lh-aspirate", device: "probe" }, /^Device: .*cannot do this job/],
  [{ type: "lh-aspirate", device: "gone" }, /^Device: .*no longer exists/],
  [{ type: "lh-dispense", ...num("0") }, /^Volume/],
  [{ type: "lh-dispense", speed: "fast" }, /^Speed/],
  [{ type: "lh-air-gap", which: "middle" }, /^Air gap/],
  [{ type: "lh-read-volume", output: "a..b" }, /^Result to/],
  [{ type: "lh-set-temp", device: "probe", temperature: "61", temperatureType: "num" }, /^Temperature: .*60 °C/],
  [{ type: "lh-set-temp", device: "board", temperature: "off", temperatureType: "str" }, /no off switch/],
  [{ type: "lh-set-temp", device: "board", channel: 0 }, /^Channel/],
  [{ type: "lh-set-temp", device: "probe", wait: false, hold: "long" }, /^Hold/],
  [{ type: "lh-read-temp", device: "board" }, /only its target/],
  [{ type: "lh-command", device: "pump", command: "get-pressure" }, /^Command/],
  [{ type: "lh-command", device: "pump", command: "mix", value: '{"volume":10}', valueType: "json" }, /^Value: cycles/],
  [{ type: "lh-watch", device: "pump", command: "home" }, /^Command/],
  [{ type: "lh-scan", serialBus: "bus", from: 9, to: 8 }, /before the first/],
  [{ type: "lh-trace" }, /one bus/],
];

for (const stack of EDITOR_STACKS) {
  describe(`the forms in ${describeStack(stack)}`, function () {
    this.timeout(300_000);
    const start = useEditor(stack);

    it("marks bad fields before deploy, with the reason", async () => {
      const nodes = placed(FAULTY.map(([node], at) => ({ ...node, id: `n${at}` })));
      const { editor, errors } = await start({ flows: [TAB, ...BENCH, ...nodes] });
      const marked = await editor.invalid();
      assert.deepEqual(Object.keys(marked).sort(), nodes.map(({ id }) => id).sort());
      FAULTY.forEach(([, reason], at) => assert.match(marked[`n${at}`].join(), reason));

      await editor.open("n0");
      assert.match(await editor.problem("volume"), /1 to 250 µL/);
      await editor.input("device").selectOption({ label: "from msg.device" });
      assert.equal(await editor.problem("volume"), "");
      await editor.save();
      assert.equal((await editor.invalid()).n0, undefined);

      // A clash marks both devices, and mending one clears the other.
      await editor.open("board");
      await editor.type("name", "Probe");
      await editor.type("address", "1");
      assert.match(await editor.problem("name"), /Another device/);
      await editor.save();
      await until("the pump's mark", async () => /has this address/.test(String((await editor.invalid()).pump)));
      await editor.open("board");
      await editor.type("address", "4");
      await editor.save();
      await until("the mark to go", async () => !(await editor.invalid()).pump);
      assert.deepEqual(errors, []);
    });

    it("lists only the devices and commands that can do the job", async () => {
      const nodes = placed([{ type: "lh-aspirate" }, { type: "lh-set-temp" }, { type: "lh-watch", device: "probe" }]);
      const { editor } = await start({ flows: [TAB, ...BENCH, ...nodes] });
      await editor.open("lh-aspirate");
      assert.deepEqual(await editor.options("device"), ["Pump", "from msg.device"]);
      assert.deepEqual(await editor.options("probe"), ["Probe", "none"]);
      // A new device that the list leaves out must not make way for one that nobody chose.
      await editor.page.locator("#node-input-btn-device-add").click();
      await editor.formShown("model");
      await editor.input("model").selectOption("temp-meter");
      await editor.save("volume");
      await editor.row("device").locator("option:checked", { hasText: "msg.device" }).waitFor({ state: "attached" });
      await editor.cancel();
      await editor.open("lh-set-temp");
      assert.deepEqual(await editor.options("device"), ["Board", "Probe", "temp-meter #1", "from msg.device"]);
      await editor.cancel();
      await editor.open("lh-watch");
      const [, ...commands] = await editor.options("command");
      assert.ok(
        commands.includes("get-pressure") && commands.includes("get-state") && !commands.includes("get-volume"),
      );
      assert.deepEqual(
        commands.filter((name) => !name.startsWith("get-")),
        [],
      );
    });

    it("builds a command's form from its row, and the device takes the value", async () => {
      const nodes = placed([
        { type: "inject", props: [], wires: [["set"]] },
        { type: "lh-command", id: "set", device: "pump", wires: [["get"]] },
        { type: "lh-command", id: "get", device: "pump", command: "get-calibration", wires: [["debug"]] },
        { type: "debug", active: true },
      ]);
      const { red, page, editor, errors } = await start({ flows: [TAB, ...BENCH, ...nodes] });
      const part = (name: string) => editor.row("value").getByLabel(name, { exact: true });
      await editor.open("set");
      await editor.input("command").selectOption("get-status");
      assert.equal(await editor.row("value").isVisible(), false);
      await editor.input("command").selectOption("set-aspirate-speed");
      assert.match(await editor.row("value").innerText(), /1 to \d+ µL\/s/);
      await editor.input("command").selectOption("set-calibration");
      await part("table").pressSequentially("2");
      assert.match(await editor.problem("value"), /^direction/);
      await part("direction").selectOption("dispense");
      await page.getByRole("button", { name: "Add row" }).click();
      await part("volume").pressSequentially("0.1 mL");
      await part("correction").pressSequentially("-1.5");
      await editor.save();
      await editor.open("get");
      await part("table").fill("2");
      await part("direction").selectOption("dispense");
      await editor.save();

      const table = { table: 2, direction: "dispense", points: [{ volume: 100, correction: -1.5 }] };
      const flow = await editor.flow();
      assert.deepEqual([flow.set.valueType, JSON.parse(flow.set.value)], ["json", table]);
      await red.deploy(Object.values(flow));
      await red.inject("inject");
      await red.waitFor("the table", () => red.debug().length > 0);
      assert.deepEqual(red.debug(), [table]);
      assert.deepEqual(errors, []);
    });

    it("starts a liquid from a starting point, and saves its correction as a list", async () => {
      const { page, editor, errors } = await start({ flows: [TAB, { id: "oil", type: "lh-liquid", name: "Oil" }] });
      await editor.open("oil");
      assert.match(await editor.row("startingPoint").innerText(), /Not validated/);
      await page.getByRole("button", { name: "Viscous" }).click();
      for (const [volume, commanded] of [
        ["10", "12"],
        ["50", "1"],
        ["100", "104"],
      ]) {
        await page.getByRole("button", { name: "Add row" }).click();
        await page.getByLabel("Wanted").last().fill(volume);
        await page.getByLabel("Commanded").last().fill(commanded);
      }
      assert.match(await editor.problem("correction"), /never command less/);
      await page.getByLabel("Remove row").nth(1).click();
      assert.equal(await editor.problem("correction"), "");
      await editor.save();
      const { aspirateSpeed, correction } = (await editor.flow()).oil;
      assert.equal(aspirateSpeed, "30");
      assert.deepEqual(correction, [
        { volume: 10, commanded: 12 },
        { volume: 100, commanded: 104 },
      ]);

      await page.evaluate(() => (RED.nodes.node("oil").correction[0].commanded = 12.125));
      await editor.open("oil");
      await page.getByLabel("Commanded").last().fill("105");
      await editor.save();
      const commanded = (await editor.flow()).oil.correction.map((point) => point.commanded);
      assert.deepEqual(commanded, [12.125, 105]);
      assert.deepEqual(errors, []);
    });

    it("takes a listed or a typed port, also where listing fails", async () => {
      const { page, editor } = await start({ flows: [TAB, ...BENCH] });
      const list = page.getByLabel("List the serial ports");
      await editor.open("bus");
      await editor.input("link").selectOption("serial");
      assert.match(await editor.problem("path"), /Fill/);
      await page.route(`**/${ROUTES.ports}*`, (route) =>
        route.fulfill({ json: [{ path: "COM7", description: "FTDI" }] }),
      );
      await list.click();
      await page.getByText("COM7 – FTDI").first().click();
      assert.deepEqual([await editor.input("path").inputValue(), await editor.problem("path")], ["COM7", ""]);

      await page.route(`**/${ROUTES.ports}*`, (route) =>
        route.fulfill({ status: 400, json: { message: "no udevadm" } }),
      );
      await list.click();
      await page.getByText("no udevadm").waitFor();
      await editor.type("path", "/nowhere/ttyUSB9");
      await page.getByRole("button", { name: "Test connection" }).click();
      await page.locator(".lh-failure", { hasText: "/nowhere/ttyUSB9" }).waitFor();
      await editor.save();
      assert.equal((await editor.flow()).bus.path, "/nowhere/ttyUSB9");
    });

    it("shows the palette, labels, help and statuses in Chinese", async () => {
      const flows = [
        TAB,
        { id: "bus", type: "lh-serial-bus", path: "/nowhere/ttyUSB9" },
        BENCH[1],
        ...placed([{ type: "lh-aspirate", device: "pump", ...num("100") }]),
      ];
      const { page, editor, errors } = await start({ flows }, { language: "zh-CN" });
      await page.locator(".red-ui-palette-header", { hasText: "液体处理" }).waitFor();
      await editor.node("lh-aspirate").getByText("吸液 100 µL").waitFor();
      await editor.node("lh-aspirate").getByText("无此串口：请检查路径").waitFor();
      assert.match(await page.evaluate(() => RED.nodes.getNodeHelp("lh-aspirate")), /柱塞/);
      assert.deepEqual(errors, []);
    });
  });
}
