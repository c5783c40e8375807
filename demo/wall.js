// Says whether the display is live. It goes by the newest reading, so a stopped line shows as a lost server does.
const STALE_AFTER_MS = 15_000;

const provider = document.querySelector("measures-provider");
const status = document.querySelector("#status");
let newest;
// By this screen's own clock, which need not agree with the server's.
let newsAt = Date.now();

async function lookForNews() {
  const { points } = await provider.controlChart({ field: "Max RPM", last: 1 });
  if (points[0].time === newest) return;
  newest = points[0].time;
  newsAt = Date.now();
}

function showStatus() {
  const isStale = Date.now() - newsAt > STALE_AFTER_MS;
  if (!isStale && !newest) return;
  const since = new Date(newest ?? newsAt).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  const text = isStale ? `Not live: no new data since ${since}` : "Live";
  document.body.dataset.status = isStale ? "stale" : "live";
  if (status.textContent !== text) status.textContent = text;
}

setInterval(() => {
  showStatus();
  // The provider shows why it has no data. Here that is only a lack of news.
  lookForNews().then(showStatus, showStatus);
}, 1000);
