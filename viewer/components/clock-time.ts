/** An ISO date or time as its own clock reads, whatever its offset and this machine's zone. Read it as UTC. */
export function clockTime(text: string): Date {
  const [, day, time] = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::[\d.]+)?)/.exec(text) ?? [];
  return new Date(day ? `${day}T${time}Z` : text);
}
