import { z } from "zod";
import { assistantSettings } from "./assistant.ts";
import { statementSettings } from "./statements.ts";

const megabytes = (fallback: number) =>
  z.coerce.number("must be a number of megabytes").positive("must be above 0").max(2000).default(fallback);

const address = z
  .url({
    protocol: /^https?$/,
    error: 'must be an address such as "https://articles.example.com"',
    abort: true,
  })
  .refine((text) => /^https?:\/\/[\w.:[\]-]+\/$/.test(new URL(text).href), "must have no path, query or user")
  .transform((text) => new URL(text).origin);

/** One key per environment variable. */
export const settingsSchema = z
  .object({
    PORT: z.coerce.number("must be a number from 0 to 65535").int().min(0).max(65_535).default(3000),
    HOST: z
      .string()
      .regex(/^[\w.:-]+$/, 'must be a host name or IP address, such as "0.0.0.0"')
      .default("127.0.0.1"),
    CUEBOOK_DATA: z.string().default("./data"),
    DATABASE_URL: z
      .string()
      .regex(/^postgres(?:ql)?:\/\//, 'must start with "postgres://"; leave it unset to use SQLite')
      .optional(),
    CUEBOOK_URL: address.optional(),
    CUEBOOK_PACK_URL: address.optional(),
    CUEBOOK_ADMIN_TOKEN: z
      .string()
      .regex(/^[!-~]+$/, "must be printable ASCII with no spaces")
      .optional(),
    CUEBOOK_HANDLERS: z.string().optional(),
    CUEBOOK_HANDLER_SECONDS: z.coerce.number("must be a number of seconds").positive().max(3600).default(60),
    CUEBOOK_LIVE_DAYS: z.coerce.number("must be a number of days").positive().max(3650).default(90),
    CUEBOOK_VIDEO_HOSTS: z
      .string()
      .transform((list) =>
        list
          .toLowerCase()
          .split(/[\s,]+/)
          .filter(Boolean),
      )
      .pipe(z.array(z.string().regex(/^[a-z0-9.-]+$/, 'must list host names, such as "player.vimeo.com"')))
      .default([]),
    CUEBOOK_SIGN_UP: z.stringbool('must be "true" or "false"').default(true),
    CUEBOOK_OIDC_ISSUER: z.url({ protocol: /^https?$/, error: "must be the provider's address" }).optional(),
    CUEBOOK_OIDC_CLIENT_ID: z.string().optional(),
    CUEBOOK_OIDC_CLIENT_SECRET: z.string().optional(),
    CUEBOOK_OIDC_NAME: z.string().default("single sign-on"),
    CUEBOOK_SMTP_URL: z
      .url({
        protocol: /^smtps?$/,
        error: 'must be an address such as "smtps://user:password@mail.example.com"',
      })
      .optional(),
    CUEBOOK_MAIL_FROM: z
      .string()
      .trim()
      .regex(
        /^(?:[^<>\r\n]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/,
        'must be an address such as "articles@example.com"',
      )
      .optional(),
    CUEBOOK_MAIL_PER_HOUR: z.coerce.number("must be a whole number").int().positive().default(500),
    CUEBOOK_CHROMIUM: z.string().optional(),
    CUEBOOK_PROXIES: z.coerce
      .number("must be the number of proxies in front")
      .int()
      .min(0)
      .max(10)
      .default(0),
    CUEBOOK_EXAMPLES: z.stringbool('must be "true" or "false"').default(true),
    CUEBOOK_MAX_UPLOAD_MB: megabytes(50),
    CUEBOOK_MAX_UNPACKED_MB: megabytes(250),
    CUEBOOK_MAX_FILES: z.coerce.number("must be a whole number").int().positive().default(10_000),
    CUEBOOK_MAX_ARTICLE_MB: megabytes(2),
    CUEBOOK_WARN_PACK_MB: megabytes(5),
    CUEBOOK_NPM_REGISTRY: z
      .union([z.literal("off"), z.url({ protocol: /^https?$/ })], 'must be a registry\'s address, or "off"')
      .optional(),
    CUEBOOK_CDNJS: z
      .string()
      .regex(
        /^(?:[\s,]*[\w.-]+=(?:@[\w.-]+\/)?[\w.-]+(?![^\s,]))*[\s,]*$/,
        'must list pairs such as "p5.js=p5"',
      )
      .default(""),
    CUEBOOK_MAX_LIBRARIES: z.coerce.number("must be a whole number").int().positive().default(150),
    CUEBOOK_MAX_LIBRARY_MB: megabytes(400),
    CUEBOOK_MAX_LIBRARY_SECONDS: z.coerce
      .number("must be a number of seconds")
      .positive()
      .max(3600)
      .default(120),
    CUEBOOK_TRIALS: z.stringbool('must be "true" or "false"').default(true),
    ...statementSettings,
    ...assistantSettings,
    CUEBOOK_LOG: z.enum(["silent", "error", "warn", "info", "debug"]).default("info"),
  })
  .refine((settings) => Boolean(settings.CUEBOOK_MODEL) === Boolean(settings.CUEBOOK_MODEL_URL), {
    path: ["CUEBOOK_MODEL"],
    error: "must be set together with CUEBOOK_MODEL_URL",
  })
  .refine((settings) => !settings.CUEBOOK_SMTP_URL || settings.CUEBOOK_MAIL_FROM, {
    path: ["CUEBOOK_MAIL_FROM"],
    error: "must be set when CUEBOOK_SMTP_URL is",
  })
  .refine((settings) => !settings.CUEBOOK_OIDC_ISSUER || settings.CUEBOOK_OIDC_CLIENT_ID, {
    path: ["CUEBOOK_OIDC_CLIENT_ID"],
    error: "must be set when CUEBOOK_OIDC_ISSUER is",
  });
export type Settings = z.infer<typeof settingsSchema>;
