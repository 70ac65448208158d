/** Gets a batch to the store, and tells a statement that is at fault from a store or a setting that is. */
import type { Delivery, Queued } from "./record-store.ts";

export type Setback = Extract<Delivery, { outcome: "failed" | "paused" }> | { outcome: "interrupted" };
type Doubt = Extract<Delivery, { outcome: "doubtful" }>;

export interface Courier {
  /** Takes off the queue what the store accepts. */
  send(batch: Queued[]): Promise<Delivery | Setback>;
  setAside(statement: Queued, reason: string): Promise<void>;
  newest(): Promise<Queued[]>;
  /** How many statements have been set aside since the store last took one. */
  refusalsInARow(): number;
}

/** `failures` counts the tries that have just failed. */
export async function sift(
  courier: Courier,
  batch: Queued[],
  failures: number,
): Promise<Setback | undefined> {
  /** One that the store has just taken. Sending it again changes nothing there. */
  let witness: Queued | undefined;

  async function halve(part: Queued[]): Promise<Setback | undefined> {
    const [first] = part;
    if (!first) return undefined;
    const delivery = await courier.send(part);
    if (delivery.outcome === "stored") {
      witness = first;
      return undefined;
    }
    if (delivery.outcome !== "refused" && delivery.outcome !== "doubtful") return delivery;
    if (delivery.outcome === "doubtful" && !witness) return findWitness(part, delivery);
    const half = Math.floor(part.length / 2);
    if (half > 0) return (await halve(part.slice(0, half))) ?? halve(part.slice(half));
    // The store may have broken down since.
    if (
      delivery.outcome === "doubtful" &&
      delivery.status === 500 &&
      witness &&
      (await courier.send([witness])).outcome !== "stored"
    )
      return blameStore(delivery);
    await courier.setAside(first, delivery.problem);
    return undefined;
  }

  async function findWitness(part: Queued[], doubt: Doubt): Promise<Setback | undefined> {
    // Most 500s pass by themselves.
    if (doubt.status === 500 && (failures === 0 || doubt.retryAfterSeconds)) return blameStore(doubt);
    const picked = [
      ...(await courier.newest()),
      part[0],
      part[Math.floor(Math.random() * part.length)],
      part.at(-1),
    ];
    const others = new Map(
      picked.flatMap((one) =>
        one && (part.length > 1 || one.id !== part[0]?.id) ? [[one.id, one] as const] : [],
      ),
    );
    for (const other of others.values()) {
      const delivery = await courier.send([other]);
      if (delivery.outcome === "refused" || delivery.outcome === "doubtful") continue;
      if (delivery.outcome !== "stored") return delivery;
      witness = other;
      return halve(part.filter(({ id }) => id !== other.id));
    }
    const [alone] = others.size === 0 ? part : [];
    if (!alone || doubt.status === 500 || courier.refusalsInARow() >= 2) return blameStore(doubt);
    await courier.setAside(alone, doubt.problem);
    return undefined;
  }

  return halve(batch);
}

function blameStore({ status, problem, retryAfterSeconds }: Doubt): Setback {
  if (status === 500) return { outcome: "failed", problem, retryAfterSeconds };
  const cure =
    "It refuses every statement, so forwarding is paused. Check CUEBOOK_LRS_VERSION and CUEBOOK_LRS_URL.";
  return { outcome: "paused", problem: `${problem} ${cure}` };
}
