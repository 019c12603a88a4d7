/** The rates that a search tries, the likeliest first. */
export const USUAL_BAUD_RATES = [115200, 9600, 19200, 38400, 57600];
