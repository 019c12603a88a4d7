export const PASSWORD = "pipette";
const HASH = "$2b$04$RQ5VCQuMAgxpCQLGQDbJK.VAmi3d7Gy5VFr61EcV4cU.rYvqBC/76";

/** Node-RED's `adminAuth` with one user who may do all and one who may only look. */
export const ADMIN_AUTH = {
  type: "credentials",
  users: [
    { username: "owner", password: HASH, permissions: "*" },
    { username: "guest", password: HASH, permissions: "read" },
  ],
};

/** Fills in the editor's login form. */
export async function logIn(page, username: string): Promise<void> {
  await page.locator("#node-dialog-login-username").fill(username);
  await page.locator("#node-dialog-login-password").fill(PASSWORD);
  await page.locator("#node-dialog-login-submit").click();
}
