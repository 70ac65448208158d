import { z } from "zod";

const text = z
  .union([z.string(), z.number().transform(String)])
  .optional()
  .catch(undefined);

const name = z.union([
  z.string().transform((literal) => ({ literal, family: undefined, given: undefined })),
  z.object({ literal: text, family: text, given: text, "non-dropping-particle": text, suffix: text }),
]);
const names = z
  .union([z.array(name), name.transform((one) => [one])])
  .optional()
  .catch(undefined);

const year = z
  .union([
    z.string(),
    z.number(),
    z.object({ "date-parts": z.array(z.array(text)) }).transform((date) => date["date-parts"][0]?.[0]),
    z.object({ literal: text, raw: text }).transform(({ literal, raw }) => literal ?? raw),
  ])
  .transform((date) => (date === undefined ? date : (/\d{4}/.exec(String(date))?.[0] ?? String(date))))
  .optional()
  .catch(undefined);

/** The part of a CSL JSON item that a bibliography shows. A field of the wrong shape is passed over. */
export const referenceSchema = z.object({
  id: z.union([z.string().min(1), z.number().transform(String)]),
  type: text,
  author: names,
  editor: names,
  title: text,
  "container-title": text,
  edition: text,
  genre: text,
  volume: text,
  issue: text,
  number: text,
  status: text,
  page: text,
  publisher: text,
  issued: year,
  DOI: text,
  URL: text,
});
export type Reference = z.infer<typeof referenceSchema>;
