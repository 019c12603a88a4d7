export const TAB = "liquid-handling";

/** Below this height, the list of devices can fill the whole tab. */
const SHORT_PAGE_PX = 450;
const SHARE_OF_SIDEBAR = 0.7;
const ROOM_MADE = "liquid-handling-room-made";

/**
 * Node-RED 5 opens a tab in a section that is 300 px high, and has no call to ask for more.
 * This moves the divider as a user would, once in each browser, so that their own choice stands afterwards.
 */
export function makeRoom(tab: JQuery): void {
  const section = tab.closest(".red-ui-sidebar-section-top");
  if (section.length === 0 || RED.settings.getLocal(ROOM_MADE)) return;
  RED.settings.setLocal(ROOM_MADE, "true");
  const wanted = Math.round((section.parent().height() ?? 0) * SHARE_OF_SIDEBAR);
  if ((section.outerHeight() ?? 0) >= wanted) return;
  section.outerHeight(wanted);
  // Showing a tab makes Node-RED store the layout.
  RED.sidebar.show(TAB);
}

/** In a short tab, scrolls this part to the top, so that a click is seen to do something. */
export function reveal(part: JQuery): void {
  const page = part.closest(".lh-sb-page")[0];
  if (page && page.clientHeight < SHORT_PAGE_PX) page.scrollTop += part.position().top;
}
