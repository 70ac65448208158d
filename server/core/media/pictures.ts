/** A picture is stored as it came, so that its address stays its hash. Readers get only what is made from it. */
import pLimit from "p-limit";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import { withoutMetadata } from "../../formats/media/metadata.ts";
import { canResize, type Size, sizeName } from "../../formats/media/sizes.ts";
import { type BlobRef, putBlobs, readBlob } from "../../platform/database/blobs.ts";
import type { Site } from "../../platform/site.ts";

/** sharp works on threads of its own. One picture at a time bounds its memory. */
const inTurn = pLimit(1);

export const servedType = (type: string): string => (type === "image/tiff" ? "image/png" : type);

/** A size is kept among the picture's files once it is made. One that cannot be made is answered with the whole. */
export async function readPicture(
  { db, log }: Pick<Site, "db" | "log">,
  file: BlobRef & { type: string },
  size?: Size,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; type: string }> {
  const whole = async () => ({ type: file.type, bytes: withoutMetadata(await readBlob(db, file)) });
  if (file.type !== "image/tiff" && !(size && canResize(file.type))) return whole();
  const key = { media: file.hash, path: size ? sizeName(size) : ".png" };
  const type = `image/${size?.format.replace("jpg", "jpeg") ?? "png"}`;
  const stored = await db
    .selectFrom("media_files")
    .select(["hash", "size"])
    .where((eb) => eb.and(key))
    .executeTakeFirst();
  if (stored) return { type, bytes: await readBlob(db, stored) };
  const { resize } = await import("../../formats/media/resize.ts");
  const bytes = await inTurn(async () => resize(await readBlob(db, file), size ?? {})).catch(() => undefined);
  if (!bytes && file.type !== "image/tiff") return whole();
  if (!bytes)
    throw new Refusal(
      422,
      "bad-picture",
      "This TIFF cannot be read. Save it as a PNG or JPEG, and upload that.",
    );
  const hash = sha256(bytes);
  // Not awaited, since writes queue behind uploads.
  db.transaction()
    .execute(async (transaction) => {
      await putBlobs(transaction, [{ hash, bytes }]);
      await transaction
        .insertInto("media_files")
        .values({ ...key, hash, size: bytes.length })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    })
    .catch((error: Error) => log.warn({ reason: error.message }, "could not keep a picture's size"));
  return { type, bytes };
}
