import type { Generated, Kysely } from "kysely";
import type { Link, Topic } from "../../../schemas/accounts.ts";
import type { Access, RevisionStatus } from "../../../schemas/articles.ts";
import type { PackVersion } from "../../../schemas/packs.ts";
import type { Label } from "../../formats/labels.ts";

export type Json = string;
export type Time = string;

export interface AuthRow {
  id: string;
  createdAt: Time;
  updatedAt: Time;
}

/** Each feature adds its own, with `declare module`. */
export interface Tables {
  /** These three are better-auth's. Only the columns that we touch are listed. */
  users: AuthRow & { name: string; email: string; emailVerified: 0 | 1; roles: Json };
  logins: AuthRow & {
    userId: string;
    accountId: string;
    providerId: string;
    password: string | null;
    idToken: string | null;
  };
  sessions: AuthRow & { userId: string; expiresAt: Time };
  links: {
    hash: string;
    kind: Link["kind"];
    email: string | null;
    roles: Json;
    user_id: string | null;
    /** Whoever uses the link joins it. */
    group_id: string | null;
    expires_at: Time;
  };
  reader_groups: { id: string; name: string };
  memberships: { user_id: string; group_id: string };
  /** Mail that has not gone yet. */
  letters: {
    id: string;
    recipient: string;
    letter: Json;
    attempts: number;
    problem: string | null;
    due_at: Time;
    expires_at: Time;
  };
  unsubscriptions: { user_id: string; topic: Topic };
  tokens: { id: string; hash: string; user_id: string; name: string; created_at: Time };
  audit: { id: string; actor_id: string; actor: string; action: string; subject: string; detail: string };
  /** The files inside an uploaded ZIP, and the sizes made of a picture. */
  media_files: { media: string; path: string; hash: string; size: number };

  rate_limits: { key: string; uses: number; expires_at: Time };
  pack_owners: { pack: string; user_id: string };
  media: {
    hash: string;
    type: string;
    size: number;
    width: number | null;
    height: number | null;
    /** What it was called when it first came. */
    name: string;
    alt: string;
    created_at: Time;
  };
  facts: { name: string; value: string };
  blobs: { hash: string; size: number };
  blob_chunks: { hash: string; position: number; bytes: Uint8Array };
  packs: { name: string; created_at: Time };
  pack_versions: {
    pack: string;
    version: string;
    content_hash: string;
    manifest: Json;
    /** A deleted version keeps its row, so that its number is never used again. */
    status: PackVersion["status"] | "deleted";
    granted: Json;
    bytes: number;
    /** Null for a version that needs nothing from outside. */
    linking: string | null;
    /** The hash of the snapshot that its trial took. */
    picture: string | null;
    created_at: Time;
  };
  /** An npm package, by its tarball. Its files are stored apart only once a version serves them. */
  libraries: { hash: string; name: string; version: string; size: number };
  library_files: { library: string; path: string; hash: string; size: number };
  /** Versions with the same needs share one. `recipe` is a digest of those needs. */
  linkings: { hash: string; recipe: string; linking: Json };
  /** The tarballs and built files that a linking holds. */
  linking_parts: { linking: string; hash: string };
  /** What is known of a version beyond its files: origins that it wants, library files that it loaded, failures. */
  pack_notes: {
    pack: string;
    version: string;
    kind: "origin" | "loaded" | "failure";
    text: string;
    readers: number;
  };
  pack_files: { pack: string; version: string; path: string; hash: string; size: number };
  articles: {
    id: string;
    slug: string;
    access: Access;
    /** The IDs of the groups that it is kept to. One that is deleted stays here, and lets nobody in. */
    kept_to: Generated<Json>;
    latest_revision: number;
    live_revision: number | null;
    /** Every widget ID that any revision has held. */
    used_widgets: Json;
    /** Its URL when first published. Statements keep to it through renames and moves. */
    address: string | null;
    published_at: Time | null;
    /** The account that made it. A contributor can open only their own. */
    created_by: string | null;
    scheduled_at: Time | null;
    scheduled_revision: number | null;
    /** In the bin it has no live revision, and `binned_revision` is the one that it had. */
    binned_at: Time | null;
    binned_revision: number | null;
    review_asked_at: Time | null;
    updated_at: Time;
  };
  slugs: { slug: string; article_id: string };
  /** What lists need of the revision that was last published. They go by `place`. */
  listings: { article_id: string; place: string; listed: 0 | 1; picture: string | null };
  labels: Label & { article_id: string; position: number };
  revisions: {
    article_id: string;
    number: number;
    status: RevisionStatus;
    saved_by: string;
    autosaved: 0 | 1;
    created_at: Time;
    front_matter: Json;
    outline: Json;
    diagnostics: Json;
    source: string;
  };
  /** The compiled live revision. It is a cache: under another compiler, the source is compiled again. */
  live_trees: { article_id: string; compiler: string; tree: Json };
  /** The packs that an article's live or newest revision places. */
  article_packs: { pack: string; article_id: string };
}

export type Database = Kysely<Tables>;
