/** Marks the controls that need the write permission. */
const WRITES = "lh-sb-writes";

export const mayWrite = (): boolean => RED.user.hasPermission("liquid-handling.write");

/** Disables the controls for a read-only user. */
export function needingWrite(controls: JQuery): JQuery {
  return controls.addClass(WRITES).prop("disabled", !mayWrite());
}

/** Where anyone may look, a user logs in later without a reload, and the controls must come alive then. */
export function followLogin(root: JQuery, readOnlyNotice: JQuery): void {
  readOnlyNotice.toggle(!mayWrite());
  RED.events.on("login", () => {
    readOnlyNotice.toggle(!mayWrite());
    root.find(`.${WRITES}`).prop("disabled", !mayWrite());
  });
}
