// How instants read: as numbers with their unit, or as dates in the scenario's zone. An axis counts elapsed time either way.
const SECONDS_PER_DAY = 86400;

// 5 January 1970, in seconds. Ticks that are weeks apart fall on Mondays.
const FIRST_MONDAY = 4 * SECONDS_PER_DAY;

function clockOf({ dates, unit, secondsPerUnit, closed }) {
  const length = (time) => `${figureOf(time)} ${unit}`;
  const dayLength = SECONDS_PER_DAY / secondsPerUnit;
  if (dates) return { length, dayLength, ...datedClock(dates, secondsPerUnit) };

  // Where there are shifts, the ticks keep step with the days.
  const ticks = (from, to) => closed.length > 0 ? { dtick: tickStep((to - from) * secondsPerUnit) / secondsPerUnit } : {};
  return { length, dayLength, title: `time (${unit})`, bare: figureOf, text: length, due: length, ticks };
}

// The seconds from one tick of an axis to the next.
function tickStep(lengthInSeconds) {
  const WITHIN_A_DAY = [60, 300, 900, 3600, 10800, 21600, 43200];
  const days = Math.ceil(lengthInSeconds / SECONDS_PER_DAY / 12);
  const daysOrWeeks = days < 4 ? days : 7 * Math.ceil(days / 7);
  return WITHIN_A_DAY.find((step) => lengthInSeconds / step < 7.5) ?? SECONDS_PER_DAY * daysOrWeeks;
}

function datedClock(dates, secondsPerUnit) {
  const DAY = { timeZone: "UTC", weekday: "short", day: "numeric", month: "short" };
  const dayFormat = new Intl.DateTimeFormat("en-GB", DAY);
  const minuteFormat = new Intl.DateTimeFormat("en-GB", { ...DAY, hour: "2-digit", minute: "2-digit" });

  // Local time is in seconds since 1970, as if the zone's clocks showed UTC.
  const offsetAt = (time) => (dates.offsets.findLast((offset) => offset.from <= time) ?? dates.offsets[0]).seconds;
  const localOf = (time) => Math.round(dates.start + time * secondsPerUnit + offsetAt(time));
  const timeOf = (local, near) => (local - dates.start - offsetAt(near)) / secondsPerUnit;
  const text = (time) => minuteFormat.format(1000 * localOf(time));
  const day = (time) => dayFormat.format(1000 * localOf(time));

  // The end of a day on which orders are due is named by that day.
  function due(time) {
    if (!dates.dueAtEndOfDay || localOf(time) % SECONDS_PER_DAY !== 0) return text(time);
    return minuteFormat.format(1000 * (localOf(time) - SECONDS_PER_DAY)).replace("00:00", "24:00");
  }

  function ticks(from, to) {
    const step = tickStep((to - from) * secondsPerUnit);
    const tickvals = [];
    const first = FIRST_MONDAY + Math.ceil((localOf(from) - FIRST_MONDAY) / step) * step;
    for (let local = first; local <= localOf(to); local += step) {
      tickvals.push(timeOf(local, timeOf(local, from)));
    }
    return { tickvals, ticktext: tickvals.map(step < SECONDS_PER_DAY ? text : day) };
  }

  return { title: dates.zone ? `date (${dates.zone})` : "date", bare: text, text, due, ticks };
}
