import { z } from "zod";

const values = z.record(z.string(), z.unknown());

/** Types that start with `cuebook:` pass between the stage and the prelude, and may change. */
const toPackSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("cue"),
    name: z.string(),
    direction: z.literal("back").optional(),
    params: values.optional(),
  }),
  z.object({ type: z.literal("progress"), name: z.string(), progress: z.number().min(0).max(1) }),
  z.object({ type: z.literal("print") }),
  z.object({ type: z.literal("theme"), mode: z.enum(["light", "dark"]) }),
  z.object({ type: z.literal("props"), props: values }),
  z.object({ type: z.literal("env"), locale: z.string(), reducedMotion: z.boolean(), editing: z.boolean() }),
  z.object({ type: z.literal("visibility"), visible: z.boolean() }),
  z.object({
    type: z.literal("state"),
    state: z.unknown(),
    version: z.string().optional(),
    marker: z.string().optional(),
  }),
  z.object({ type: z.literal("sync"), group: z.string(), value: z.unknown() }),
  z.object({ type: z.literal("markers"), markers: values }),
  z.object({ type: z.literal("capture") }),
  z.object({ type: z.literal("cuebook:measure") }),
  z.object({ type: z.literal("cuebook:settle") }),
  z.object({
    type: z.literal("cuebook:act"),
    click: z.string().optional(),
    fill: values.optional(),
    watch: z.boolean().optional(),
  }),
]);
export type ToPack = z.infer<typeof toPackSchema>;
export type Act = Extract<ToPack, { type: "cuebook:act" }>;

/** The stage checks these by hand to keep zod out of the page; a property test holds the two together. */
export const toHostSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("ready") }),
  z.object({ type: z.literal("resize"), height: z.number().min(0) }),
  z.object({ type: z.literal("statement"), verb: z.string().max(40), result: values.optional() }),
  z.object({ type: z.literal("snapshot"), dataUrl: z.string().startsWith("data:image/") }),
  z.object({ type: z.literal("event"), name: z.string().max(200), data: z.unknown().optional() }),
  z.object({ type: z.literal("expose"), values }),
  z.object({ type: z.literal("state"), state: z.unknown().optional() }),
  z.object({ type: z.literal("sync"), group: z.string().max(200), value: z.unknown().optional() }),
  z.object({ type: z.literal("marker"), name: z.string().max(200) }),
  z.object({ type: z.literal("cuebook:hello") }),
  z.object({ type: z.literal("cuebook:settled") }),
  z.object({ type: z.literal("cuebook:height"), height: z.number().min(0) }),
  z.object({ type: z.literal("cuebook:width"), width: z.number().min(0) }),
  z.object({ type: z.literal("cuebook:link"), url: z.string().max(2000) }),
  z.object({
    type: z.literal("cuebook:problem"),
    message: z.string().max(2000),
    origin: z.string().max(2000).optional(),
  }),
  z.object({
    type: z.literal("cuebook:blank"),
    message: z.string().max(2000),
    origin: z.string().max(2000).optional(),
  }),
]);
export type ToHost = z.infer<typeof toHostSchema>;
