import { once } from "node:events";
import PostalMime from "postal-mime";
import { SMTPServer } from "smtp-server";
import { expect } from "vitest";

/** A real SMTP server on loopback. `refuse` gives the code that a recipient is answered with, if any. */
export async function startMailServer() {
  const mail = { got: [], tried: [], refuse: (_address) => undefined };
  const failure = (responseCode) => responseCode && Object.assign(new Error("Not now"), { responseCode });
  const server = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _, done) =>
      done(password === "p@ss" ? null : failure(535), { user: username }),
    onRcptTo({ address }, _, done) {
      mail.tried.push(address);
      done(failure(mail.refuse(address)));
    },
    async onData(stream, { envelope }, done) {
      const letter = await PostalMime.parse(Buffer.concat(await stream.toArray()));
      const header = (name) => letter.headers.find(({ key }) => key === name)?.value;
      const link = /^http\S+/m.exec(letter.text)?.[0];
      mail.got.push({
        ...letter,
        header,
        link,
        secret: link?.split("#")[1],
        for: envelope.rcptTo.map(({ address }) => address).join(),
      });
      done();
    },
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(mail, {
    env: {
      CUEBOOK_SMTP_URL: `smtp://site:p%40ss@127.0.0.1:${server.server.address().port}`,
      CUEBOOK_MAIL_FROM: "site@example.org",
    },
    /** Waits for the oldest letter to that address, and takes it away. */
    async take(address) {
      await expect.poll(() => mail.got.map((letter) => letter.for)).toContain(address);
      return mail.got.splice(
        mail.got.findIndex((letter) => letter.for === address),
        1,
      )[0];
    },
    stop: () => new Promise((done) => server.close(done)),
  });
}
