import type { ReactionKind, Reactions } from "../../schemas/community.ts";
import { button, element, problem } from "../panels/elements.ts";
import { call } from "../panels/requests.ts";
import { say } from "../stage/words.ts";

const labels: Record<ReactionKind, string> = {
  like: say("Like"),
  insightful: say("Insightful"),
  surprising: say("Surprising"),
  confusing: say("Confusing"),
};

interface BarOptions {
  slug: string;
  reactions: Reactions;
  allowed: boolean;
  comment?: string;
}

export function reactionBar({ slug, reactions, allowed, comment }: BarOptions): HTMLElement {
  const bar = element("div", { className: "cb-reactions", role: "group", ariaLabel: say("Reactions") });
  for (const reaction of reactions) {
    const { kind } = reaction;
    // Under a comment, only Like is offered, with any others that it has been given.
    if (comment && !reaction.count && (kind !== "like" || !allowed)) continue;
    const draw = (): void => {
      chip.textContent = `${labels[kind]} ${reaction.count || ""}`.trim();
      chip.ariaPressed = String(reaction.mine);
    };
    const toggle = async (): Promise<void> => {
      const on = !reaction.mine;
      bar.querySelector("[role=alert]")?.remove();
      try {
        await call("PUT", `/api/articles/${slug}/reactions`, { kind, on, comment });
        if (reaction.mine !== on)
          Object.assign(reaction, { mine: on, count: reaction.count + (on ? 1 : -1) });
        draw();
      } catch (error) {
        bar.append(problem(error));
      }
    };
    const chip = Object.assign(button("", toggle, "cb-chip"), { disabled: !allowed });
    draw();
    bar.append(chip);
  }
  return bar;
}
