import { z } from "zod";
import { moreSchema } from "./paging.ts";

/** Everyone who is signed in is a reader. An admin holds every role. */
const roleSchema = z.enum(["admin", "author", "contributor", "developer", "moderator", "reader"]);
export type Role = z.infer<typeof roleSchema>;
export const rolesSchema = z.array(roleSchema).max(6);

export const lineSchema = z
  .string()
  .trim()
  .min(1)
  .max(120)
  // A flag would end up inside the pattern that the OpenAPI file gives.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it refuses.
  .regex(/^[^\x00-\x1f\x7f-\x9f]*$/, "must be one line of text");
const email = z.string().trim().toLowerCase().max(254).pipe(z.email("must be an email address"));

export { email as emailSchema };

const password = z
  .string()
  .min(10, "must be at least 10 characters")
  .max(128, "must be at most 128 characters");

const userSchema = z
  .object({ id: z.string(), name: z.string(), email: z.string(), roles: rolesSchema })
  .meta({ id: "User" });
export type User = z.infer<typeof userSchema>;

export const sessionSchema = z
  .object({
    user: userSchema.nullable(),
    signUp: z.boolean().describe("Whether readers may create their own accounts."),
    domains: z.array(z.string()).describe("If there are any, sign-up is only for addresses there."),
    mail: z.boolean().describe("Whether the site sends mail. Sign-up then starts with a proof of address."),
    provider: z.string().nullable().describe("The name of the OpenID Connect provider, if there is one."),
  })
  .meta({ id: "Session" });
export type Session = z.infer<typeof sessionSchema>;

export const signInSchema = z.object({ email, password: z.string().max(128) });
const signUpSchema = z.object({ name: lineSchema, email, password });
export const nameSchema = z.object({ name: lineSchema });
export type SignUp = z.infer<typeof signUpSchema>;
export const changePasswordSchema = z.object({ currentPassword: z.string().max(128), password });

const secret = z.string().max(100).describe("What follows # in the link.");
export const linkSecretSchema = z.object({ secret });
export const joinSchema = signUpSchema.extend({ secret });
export const resetSchema = z.object({ secret, password });
export const invitationSchema = z.object({ email: email.optional(), roles: rolesSchema });

export const nextSchema = z
  .string()
  .max(1000)
  .regex(/^\/(?![/\\])\S*$/, "must be a path on this site");
export const applicationSchema = signUpSchema.partial({ name: true, password: true }).extend({
  secret: secret.optional().describe("Of a group's joining link."),
  next: nextSchema.optional().describe("Where the link in the mail leads on to."),
});

export const groupSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    members: z.number(),
    openUntil: z.string().nullable().describe("When its joining link ends."),
  })
  .meta({ id: "Group" });
export type Group = z.infer<typeof groupSchema>;

/** What notices can be about. */
export const topicSchema = z.enum(["replies", "reviews"]);
export type Topic = z.infer<typeof topicSchema>;
export const noticesSchema = z.object({
  proven: z.boolean().describe("Notices go only to an address that is proven, or to staff."),
  topics: z.array(topicSchema).max(10).describe("Those that are wanted."),
});
export type Notices = z.infer<typeof noticesSchema>;

export const unsentSchema = z.object({
  waiting: z.number(),
  failing: z.array(
    z.object({ id: z.string(), recipient: z.string(), problem: z.string(), retryAt: z.string().nullable() }),
  ),
});
export type Unsent = z.infer<typeof unsentSchema>;

export const linkSchema = z
  .object({
    id: z.string(),
    kind: z.enum(["setup", "invitation", "reset", "proof", "group"]),
    group: z.string().optional().describe("The name of the group that it joins."),
    mailed: z.boolean().optional(),
    email: z.string().nullable(),
    roles: rolesSchema,
    expiresAt: z.string(),
    url: z.string().optional().describe("Given once, when the link is made."),
  })
  .meta({ id: "Link" });
export type Link = z.infer<typeof linkSchema>;

export const tokenSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    createdAt: z.string(),
    token: z.string().optional().describe("Given once, when it is made."),
  })
  .meta({ id: "Token" });
export type Token = z.infer<typeof tokenSchema>;

export const userListSchema = z.object({ users: z.array(userSchema), more: moreSchema });

const auditEntrySchema = z
  .object({
    id: z.string(),
    at: z.string(),
    actor: z.string(),
    action: z.string(),
    subject: z.string(),
    detail: z.string(),
  })
  .meta({ id: "AuditEntry" });
export type AuditEntry = z.infer<typeof auditEntrySchema>;
export const auditListSchema = z.object({ entries: z.array(auditEntrySchema), more: moreSchema });
