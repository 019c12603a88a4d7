/** Seeded numbers from 0 to 1. */
export function randomFrom(seed) {
  let state = seed * 7919 + 104729;
  return () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}

/**
 * A stroke's pressure as a probe reads it: a lag of 30 ms towards `plateau`, whole counts with noise, uneven sampling.
 * `stalls` is the chance that the host pauses at a sample; `resistance(ms)` scales the plateau.
 */
export function strokeCurve(random, options = {}) {
  const { plateau = -50, duration = 200, rest = 0, tail = 0, stalls = 0, resistance = () => 1 } = options;
  const pause = () => (random() < stalls ? 10 + 40 * random() : 0);
  const start = 4 * random() + pause();
  const curve = { ms: [], pressure: [] };
  let [level, reached] = [0, 0];
  for (let time = 0; reached < start + duration + tail; time += 2 + 8 * random()) {
    for (; reached < time; reached++) {
      const moving = reached >= start && reached < start + duration;
      level += ((moving ? plateau * resistance(reached - start) : 0) - level) / 30;
    }
    // The pause falls between the reading and its time stamp.
    if (time > 0) time += pause();
    curve.ms.push(Math.round(time));
    curve.pressure.push(rest + Math.round(level) + Math.floor(3 * random()) - 1);
  }
  return curve;
}
