// Loaded first by Node for Windows under Wine. A socket to the test stands in for the IPC channel and for Ctrl+C.
const { connect } = process.getBuiltinModule("node:net");

const socket = connect(Number(process.env.LH_CHANNEL_PORT), "127.0.0.1").setNoDelay();
process.connected = true;
process.send = (message) => socket.write(`${JSON.stringify(message)}\n`);
socket.on("data", () => process.emit("SIGINT"));
for (const event of ["error", "close"]) socket.on(event, () => process.exit(1));
