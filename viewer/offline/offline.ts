/** The one script of an exported article. It asks nothing of any server, and records nothing. */
import { type Contents, contentsId, readData } from "./contents.ts";
import { startCopy } from "./copy.ts";

const article = document.querySelector<HTMLElement>("article[data-slug]");
const contents = readData<Contents>(contentsId);
if (article && contents) startCopy(article, contents, { name: `cuebook-copy ${article.dataset.id}` });
