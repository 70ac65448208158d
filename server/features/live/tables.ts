import type { Json, Time } from "../../platform/database/tables.ts";

declare module "../../platform/database/tables.ts" {
  interface Tables {
    live_states: {
      id: string;
      article_id: string;
      user_id: string | null;
      state: Json;
      shown: Json;
      version: number;
      tabs: Json;
      holder: string;
      held_until: Time;
      expires_at: Time;
    };
    live_files: {
      id: string;
      state_id: string;
      name: string;
      type: string;
      bytes: Uint8Array;
      expires_at: Time;
    };
  }
}
