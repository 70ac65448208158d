/** What a frame says is untrusted until it has passed through here. */
import type { ToHost } from "../../schemas/messages.ts";

const mostCharacters = 65_536;
const mostPictureCharacters = 8_000_000;

/** Whether it is JSON data of a modest size. The walk is bounded, where `JSON.stringify` would not be. */
export function isSmallJson(value: unknown, most = mostCharacters): boolean {
  let room = most;
  const walk = (item: unknown, depth: number): boolean => {
    room -= typeof item === "string" ? item.length + 2 : 2;
    if (room < 0 || depth > 32) return false;
    if (item === null || typeof item !== "object") return typeof item !== "bigint";
    if (Array.isArray(item)) {
      room -= item.length;
      return room >= 0 && item.every((one) => walk(one, depth + 1));
    }
    return (
      isRecord(item) && Object.entries(item).every(([key, one]) => walk(key, depth) && walk(one, depth + 1))
    );
  };
  return walk(value, 0);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

const isText = (value: unknown, most: number): value is string =>
  typeof value === "string" && value.length <= most;
const isLength = (value: unknown): value is number => Number.isFinite(value) && (value as number) >= 0;

/** The message with only its known fields, or undefined if its type is unknown or its shape or size is wrong. */
export function readMessage(data: unknown): ToHost | undefined {
  if (!isRecord(data)) return undefined;
  const { type, height, value, verb, result, dataUrl, url, message, name, values, state, group, origin } =
    data;
  switch (type) {
    case "event":
      return isText(name, 200) && isSmallJson(data.data) ? { type, name, data: data.data } : undefined;
    case "expose":
      return isRecord(values) && isSmallJson(values) ? { type, values } : undefined;
    case "state":
      return isSmallJson(state) ? { type, state } : undefined;
    case "sync":
      return isText(group, 200) && isSmallJson(value) ? { type, group, value } : undefined;
    case "marker":
      return isText(name, 200) ? { type, name } : undefined;
    case "ready":
    case "cuebook:hello":
    case "cuebook:settled":
      return { type };
    case "resize":
    case "cuebook:height":
      return isLength(height) ? { type, height } : undefined;
    case "cuebook:width":
      return isLength(data.width) ? { type, width: data.width } : undefined;
    case "height":
      return isLength(value) ? { type: "resize", height: value } : undefined;
    case "statement":
      if (!isText(verb, 40)) return undefined;
      if (result === undefined) return { type, verb };
      return isRecord(result) && isSmallJson(result, 8000)
        ? { type, verb, result }
        : {
            type: "cuebook:problem",
            message: "Not recorded: a result must be JSON of under 8,000 characters.",
          };
    case "snapshot":
      return isText(dataUrl, mostPictureCharacters) &&
        /^data:image\/(?:png|jpeg|webp|svg\+xml)[;,]/.test(dataUrl)
        ? { type, dataUrl }
        : undefined;
    case "cuebook:link":
      return isText(url, 2000) && /^(?:https?:\/\/|mailto:)/.test(url) && URL.canParse(url)
        ? { type, url }
        : undefined;
    case "cuebook:problem":
    case "cuebook:blank":
      return isText(message, 2000) && (origin === undefined || isText(origin, 2000))
        ? { type, message, origin }
        : undefined;
    default:
      return undefined;
  }
}

/** Enough for several messages on every frame of a fast display. */
const mostPerSecond = 600;
const floodPerSecond = 20_000;

/** Returns a function to call on each of a frame's messages, with the time in milliseconds. */
export function createMeter(): (now: number) => "pass" | "drop" | "flood" {
  let since = -Infinity;
  let count = 0;
  let overruns = 0;
  return (now) => {
    if (now - since >= 1000) {
      overruns = count > mostPerSecond * 4 && now - since < 2000 ? overruns + 1 : 0;
      [since, count] = [now, 0];
    }
    if (++count <= mostPerSecond) return "pass";
    return count > floodPerSecond || overruns >= 3 ? "flood" : "drop";
  };
}
