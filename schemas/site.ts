/** What an admin sets to make the site their own. */
import { z } from "zod";
import { lineSchema } from "./accounts.ts";
import { languageSchema, slugSchema } from "./articles.ts";

const picture = z
  .string()
  .regex(
    /^\/media\/[0-9a-f]{64}\.\w+$/,
    "must be the address of an uploaded picture, which starts with /media/",
  )
  .nullable();

const text = (most: number) =>
  z
    .string()
    .trim()
    .max(most)
    .regex(/^[^\0]*$/, "must not hold a NUL character");

export const identitySchema = z
  .strictObject({
    name: lineSchema,
    description: text(300),
    language: languageSchema,
    logo: picture,
    icon: picture,
    accent: z
      .string()
      .regex(/^#(?:[0-9a-fA-F]{3}){1,2}$/, 'must be a colour such as "#b3261e"')
      .nullable(),
    typeface: z.enum(["source-serif", "literata", "plex", "atkinson"]),
    navigation: z
      .array(
        z.object({
          label: lineSchema,
          url: text(500).regex(
            /^(?:\/(?![/\\])|https?:\/\/\S|mailto:\S)\S*$/,
            'must be a path such as "/articles/about", or start with https:// or mailto:',
          ),
        }),
      )
      .max(12),
    footer: text(1000).describe("Plain text."),
    featured: slugSchema.nullable().describe("The article that leads the home page."),
    signUp: z.boolean().describe("Whether readers may create their own accounts."),
    domains: z
      .array(
        z
          .string()
          .trim()
          .toLowerCase()
          .max(200)
          .regex(
            /^[a-z0-9-]+(?:\.[a-z0-9-]+)+$/,
            'must be what follows the @, such as "example.edu". Write a name with other letters in its xn-- form',
          ),
      )
      .max(50)
      .describe("If there are any, only those who prove an address there may sign up."),
  })
  .meta({ id: "Site" });
export type Identity = z.infer<typeof identitySchema>;

export const identityChangeSchema = identitySchema.partial();
export type IdentityChange = z.infer<typeof identityChangeSchema>;

export const defaultIdentity: Identity = {
  name: "Cuebook",
  description: "",
  language: "en",
  logo: null,
  icon: null,
  accent: null,
  typeface: "source-serif",
  navigation: [],
  footer: "",
  featured: null,
  signUp: true,
  domains: [],
};

/** Undefined while the site goes by the program's name. */
export function ownName({ name }: Identity): string | undefined {
  return name === defaultIdentity.name ? undefined : name;
}

/** For an article that names none. Undefined while the site has chosen none either, so that its letters tell its direction. */
export function ownLanguage({ language }: Identity): string | undefined {
  return language === defaultIdentity.language ? undefined : language;
}
