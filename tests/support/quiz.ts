/** An article with every kind of question. With `graded`, each word that holds "secret" must stay on the server. */
export const quiz = (mode = "") => `---
title: Quiz
state: { cheers: 0 }
---

<Visual id="probe" widget="ww_0" height={60} />

<Question ${mode} widget="ww_1" prompt="Which is **$2^3$**?" tries={2} shuffle hint="Double it *twice*." explanation="Since secretwhy is $2 \\cdot 4$.">
  <Option feedback="That is secretproduct.">six</Option>
  <Option correct>eight</Option>
  <Option>nine</Option>
</Question>

<Question ${mode} widget="ww_2" prompt="Which are prime?" points={2}>
  <Option correct>two</Option>
  <Option correct>three</Option>
  <Option>four</Option>
</Question>

<Question ${mode} widget="ww_3" prompt="How hard is the pull?" answer={9.80665} tolerance={0.05} unit="m/s²" />

<Question ${mode} widget="ww_4" prompt="Say the word." answer="secretword" />

<Question ${mode} widget="ww_5">
Tides follow the <Gap answer="secretmoon" /> and the <Gap answer="secretsun" />.
</Question>

<Question ${mode} widget="ww_6" order prompt="Earliest first.">
  <Option>dawn</Option>
  <Option>noon</Option>
  <Option>dusk</Option>
</Question>

<Question ${mode} widget="ww_7" prompt="Lift the satellite." when={ww_0.altitude > 400.125} />

<On source="ww_1" event="answered" when={event.correct} set={{ cheers: cheers + 1 }} />

<If when={ww_1.correct}>Cheers: {cheers}</If>

<Score widget="ww_8" pass={75} />
`;

export const secrets = /secret(?:why|product|word|moon|sun)|9\.80665|400\.125/;

/** Saves its altitude, and shows the one that it is given back. */
export const addProbe = (site) =>
  site.addPack(
    { name: "probe", exposes: [{ name: "altitude", default: 0 }] },
    {
      "index.html": `<label>Altitude <input></label><script>
const field = document.querySelector("input");
const say = (message) => parent.postMessage(message, "*");
const expose = () => say({ type: "expose", values: { altitude: Number(field.value) } });
field.oninput = () => { say({ type: "state", state: field.value }); expose(); };
onmessage = ({ data }) => { if (data.type === "state") { field.value = data.state; expose(); } };
say({ type: "ready" });
</script>`,
    },
  );

/** A learner's hands on the quiz, in a page or a frame. They use only the keyboard. */
export function learnerIn(page) {
  const question = (number) => page.locator(`#ww_${number}`);
  const check = async (number, verdict) => {
    await question(number).getByRole("button", { name: "Check", disabled: false }).press("Enter");
    await question(number).getByRole("status").getByText(verdict).waitFor();
  };
  return {
    question,
    check,
    async choose(number, names, verdict) {
      for (const name of names) await question(number).getByLabel(name, { exact: true }).press("Space");
      await check(number, verdict);
    },
    async type(number, texts, verdict) {
      for (const [index, text] of texts.entries())
        await question(number).getByRole("textbox").nth(index).fill(text);
      await check(number, verdict);
    },
    async order(number, names, verdict) {
      for (const name of names.toReversed())
        for (const _ of names)
          await question(number)
            .getByRole("listitem")
            .filter({ hasText: name })
            .getByLabel("Move up")
            .press("Enter");
      await check(number, verdict);
    },
  };
}
