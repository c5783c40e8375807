/**
 * Chart.js names parts that src/ui/chart never runs, and a bundler then has to keep them: the time scales, the DOM
 * platform, animation and colour arithmetic. Cutting each mention lets them be shaken out.
 */
const CUTS = {
  "static defaults = TimeScale.defaults;": "",
  "config.platform || _detectPlatform(initialCanvas)": "config.platform",
  "running[prop] = animation = new Animation(cfg, target, prop, value);": "continue;",
  "new Color(value).saturate(0.5).darken(0.1).hexString()": "value",
  "new Color(value)": "value",
};

export function trimChart() {
  const made = new Set();
  return {
    name: "trim-chart",
    transform(code, id) {
      if (!/node_modules[\\/]chart\.js[\\/]/.test(id)) return null;
      for (const [text, replacement] of Object.entries(CUTS)) {
        if (code.includes(text)) made.add(text);
        code = code.replace(text, replacement);
      }
      return { code, map: null };
    },
    buildEnd(error) {
      const missed = Object.keys(CUTS).find((text) => !made.has(text));
      if (!error && made.size && missed) this.error(`Chart.js has changed: it no longer holds "${missed}".`);
    },
  };
}
