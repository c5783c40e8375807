import { Random } from "./random.js";

function photo(drone: string, random: Random): string {
  const hue = Math.floor(random.between(0, 360));
  const rotors = [110, 210].flatMap((x) =>
    [55, 155].map((y) => `<circle cx="${x}" cy="${y}" r="36" fill="hsl(${hue} 55% 62%)" opacity=".75"/>`),
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 320 240" width="320" height="240">
<rect width="320" height="240" fill="#e9edf2"/>${rotors.join("")}
<path d="M110 55 210 155M210 55 110 155" stroke="#2b3440" stroke-width="10" stroke-linecap="round"/>
<rect x="140" y="77" width="40" height="56" rx="12" fill="#2b3440"/>
<text x="160" y="222" text-anchor="middle" font-family="sans-serif" font-size="16">${drone} (generated)</text>
</svg>`;
}

function log(_drone: string, random: Random): string {
  const line = (minute: number): string =>
    [minute, random.normal(2, 0.1, 2), random.normal(16.8 - minute / 10, 0.02, 2)].join();
  return `minute,height_m,battery_v\n${Array.from({ length: 28 }, (_, minute) => line(minute)).join("\n")}\n`;
}

const FILES: Record<string, [type: string, write: (drone: string, random: Random) => string]> = {
  "photo.svg": ["image/svg+xml", photo],
  "log.csv": ["text/csv", log],
  "report.txt": ["text/plain", (drone) => `Flight report for ${drone}\n\nGenerated for the demo.\n`],
};

/** The content of a file that the demo's values link to. */
export function demoFile(name: string): { type: string; body: string } | undefined {
  const [, drone, number, kind] = /^(DR-(\d{1,9}))-(\w+\.\w+)$/.exec(name) ?? [];
  if (!Object.hasOwn(FILES, kind)) return undefined;
  const [type, write] = FILES[kind];
  return { type, body: write(drone, new Random(Number(number))) };
}
