/** A letter in the site's look, as plain text and as HTML. */

import type { Identity } from "../../schemas/site.ts";
import { say, tongue } from "../../viewer/stage/words.ts";
import { inLanguage } from "./language.ts";
import { accentsFor } from "./page/accent.ts";
import { toHtml } from "./page/shell.tsx";

export interface Wording {
  subject: string;
  body: string;
  /** Someone else's words. */
  quotation?: string;
  action: { label: string; url: string };
}

export interface Letter {
  subject: string;
  text: string;
  html: string;
  unsubscribe?: string;
}

interface Setting {
  identity: Identity;
  /** The site's public address. */
  home: string;
  lang?: string;
  unsubscribe?: string;
}

/** `write` is called in the letter's language. */
export function writeLetter(
  { identity, home, lang = identity.language, unsubscribe }: Setting,
  write: () => Wording,
): Letter {
  return inLanguage(lang, () => {
    const { subject, body, quotation, action } = write();
    const { name, logo, footer } = identity;
    const accent = accentsFor(identity.accent ?? "#0b62c4").light;
    const stop = say("Stop these messages");
    const text = [
      subject,
      body,
      quotation?.replace(/^/gm, "> "),
      `${action.label}\n${action.url}`,
      `-- \n${name}`,
      footer,
      unsubscribe && `${stop}\n${unsubscribe}`,
    ];
    const html = toHtml(
      <html {...tongue()}>
        <body
          style={{ margin: 0, background: "#fff", color: "#1c2024", font: "16px/1.5 system-ui, sans-serif" }}
        >
          <div style={{ maxWidth: 560, margin: "0 auto", padding: 24, borderTop: `4px solid ${accent}` }}>
            {/* Mail programs show no SVG. */}
            {logo && !logo.endsWith(".svg") && <img src={home + logo} alt="" height={32} />}
            <p style={{ fontWeight: 600 }}>{name}</p>
            <h1 style={{ fontSize: 22, lineHeight: 1.3 }}>{subject}</h1>
            <p>{body}</p>
            {quotation && (
              <blockquote
                dir="auto"
                style={{ margin: 0, padding: "12px 16px", background: "#f4f2ed", whiteSpace: "pre-wrap" }}
              >
                {quotation}
              </blockquote>
            )}
            <p style={{ margin: "28px 0" }}>
              <a
                href={action.url}
                style={{
                  padding: "12px 20px",
                  borderRadius: 6,
                  background: accent,
                  color: "#fff",
                  textDecoration: "none",
                }}
              >
                {action.label}
              </a>
            </p>
            <p style={{ color: "#5b636b", fontSize: 13, whiteSpace: "pre-line" }}>
              {footer && <bdi style={{ display: "block" }}>{footer}</bdi>}
              {unsubscribe && (
                <a href={unsubscribe} style={{ color: "inherit" }}>
                  {stop}
                </a>
              )}
            </p>
          </div>
        </body>
      </html>,
      lang,
    );
    return {
      subject: subject.replace(/\s+/g, " ").slice(0, 200).toWellFormed(),
      text: text.filter(Boolean).join("\n\n"),
      html: new TextDecoder().decode(html),
      unsubscribe,
    };
  });
}
