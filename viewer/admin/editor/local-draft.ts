/** Text that the server does not have yet, kept in this browser against a closed tab or a lost connection. */

export interface LocalDraft {
  source: string;
  /** The text that it was written on top of. */
  base: string;
  /** The revision that `base` is. */
  revision?: number;
  /** Texts that were sent since, with no answer. */
  sent?: string[];
  /** What was typed since `base`, and since each of those, as the JSON of a `ChangeSet`. */
  typed?: unknown[];
}

export interface LocalDrafts {
  /** The newest that any tab left behind. */
  found?: LocalDraft;
  keep(draft: LocalDraft): void;
  forget(): void;
}

/** Each tab has a key of its own, so that two tabs never write over each other. */
export function openLocalDrafts(userId: string, slug: string): LocalDrafts {
  const prefix = `cuebook-draft ${userId} ${slug} `;
  const own = `${prefix}${Date.now()}`;
  const attempt = <Result>(act: () => Result): Result | undefined => {
    try {
      return act();
    } catch {
      // With storage full or blocked, saving to the server still works, and leaving the page still warns.
      return undefined;
    }
  };
  const inherited =
    attempt(() =>
      Object.keys(localStorage)
        .filter((key) => key.startsWith(prefix))
        .sort()
        .at(-1),
    ) ?? own;
  return {
    found: attempt(() => JSON.parse(localStorage.getItem(inherited) ?? "null") ?? undefined),
    keep: (draft) =>
      attempt(() => {
        localStorage.setItem(own, JSON.stringify(draft));
        if (inherited !== own) localStorage.removeItem(inherited);
      }),
    forget: () => attempt(() => [own, inherited].map((key) => localStorage.removeItem(key))),
  };
}
