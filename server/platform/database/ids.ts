import { randomBytes } from "node:crypto";

let last = 0;
let count = 0;

/** An ID that sorts by when it was made, so that one column both identifies a row and pages through rows. */
export function timeId(): string {
  const now = Math.max(Date.now(), last);
  count = now === last ? count + 1 : 0;
  last = now;
  return `${new Date(now).toISOString().replace(/\D/g, "")}${count.toString(16).padStart(4, "0")}${randomBytes(5).toString("hex")}`;
}

export function timeOfId(id: string): string {
  return id.replace(/^(.{4})(..)(..)(..)(..)(..)(...).*/, "$1-$2-$3T$4:$5:$6.$7Z");
}
