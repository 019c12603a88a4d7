import { toHex } from "../../lib/protocol/hex";

/**
 * Puts the maker's STEP-C axis on a simulator's RS-485 line. `heard` has every ASCII request to its address, and
 * `harmful` those other than `g`, `d` and `E`. Its next `loses` replies are lost.
 */
export function plugStepAxis(simulator, address = 1) {
  const replies = { g: "g01", d: "d01", E: "E00001234", f: "f" };
  const axis = {
    heard: [],
    loses: 0,
    get harmful() {
      return axis.heard.filter((body) => !["g", "d", "E"].includes(body));
    },
  };
  simulator.foreignDevices.add((request) => {
    if (request.wire !== "ascii" || request.address !== address) return undefined;
    axis.heard.push(request.body);
    const body = request.body.startsWith("X") ? "X" : replies[request.body];
    return body === undefined || axis.loses-- > 0 ? undefined : { wire: "ascii", address, body };
  });
  return axis;
}

/** Puts a plain Modbus slave with these holding registers on the line. `heard` has every request's body in hex. */
export function plugModbusSlave(simulator, address = 1, registers = [230, 50]) {
  const slave = { heard: [], registers };
  function answer(body) {
    const word = (at) => parseInt(body.slice(at, at + 4), 16);
    const [fn, first] = [body.slice(0, 2), word(2)];
    const count = fn === "06" ? 1 : word(6);
    const exception = (code) => toHex(parseInt(fn, 16) | 0x80, 2) + code;
    if (!["03", "06", "10"].includes(fn)) return exception("01");
    if (first + count > registers.length) return exception("02");
    if (fn === "03") {
      const values = registers.slice(first, first + count).map((value) => toHex(value, 4));
      return `03${toHex(2 * count, 2)}${values.join("")}`;
    }
    for (let index = 0; index < count; index++) registers[first + index] = word(fn === "06" ? 6 : 12 + 4 * index);
    return body.slice(0, 10);
  }
  simulator.foreignDevices.add((request) => {
    if (request.wire !== "rtu" || request.address !== address) return undefined;
    slave.heard.push(request.body);
    return { wire: "rtu", address, body: answer(request.body) };
  });
  return slave;
}
