// How instants read: as numbers with their unit, or as dates in the scenario's zone. An axis counts elapsed time either way.
const SECONDS_PER_DAY = 86400;

function clockOf(dates, unit) {
  return dates ? datedClock(dates) : countingClock(unit);
}

function countingClock(unit) {
  return { title: `time (${unit})`, bare: figureOf, text: (time) => `${figureOf(time)} ${unit}`, ticks: () => ({}) };
}

// The seconds from one tick of an axis to the next.
function tickStep(lengthInSeconds) {
  const WITHIN_A_DAY = [60, 300, 900, 3600, 10800, 21600, 43200];
  const days = Math.ceil(lengthInSeconds / SECONDS_PER_DAY / 12);
  return WITHIN_A_DAY.find((step) => lengthInSeconds / step < 8) ?? SECONDS_PER_DAY * days;
}

function datedClock(dates) {
  const DAY = { timeZone: "UTC", weekday: "short", day: "numeric", month: "short" };
  const dayFormat = new Intl.DateTimeFormat("en-GB", DAY);
  const minuteFormat = new Intl.DateTimeFormat("en-GB", { ...DAY, hour: "2-digit", minute: "2-digit" });

  // Local time is in seconds since 1970, as if the zone's clocks showed UTC.
  const offsetAt = (time) => (dates.offsets.findLast((offset) => offset.from <= time) ?? dates.offsets[0]).seconds;
  const localOf = (time) => Math.round(dates.start + time * dates.seconds + offsetAt(time));
  const timeOf = (local, near) => (local - dates.start - offsetAt(near)) / dates.seconds;
  const text = (time) => minuteFormat.format(1000 * localOf(time));
  const day = (time) => dayFormat.format(1000 * localOf(time));

  function ticks(from, to) {
    const step = tickStep((to - from) * dates.seconds);
    const tickvals = [];
    for (let local = Math.ceil(localOf(from) / step) * step; local <= localOf(to); local += step) {
      tickvals.push(timeOf(local, timeOf(local, from)));
    }
    return { tickvals, ticktext: tickvals.map(step < SECONDS_PER_DAY ? text : day) };
  }

  return { title: dates.zone ? `date (${dates.zone})` : "date", bare: text, text, ticks };
}
