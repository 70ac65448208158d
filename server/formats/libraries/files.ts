import type { Linking } from "../../../schemas/libraries.ts";
/** The names under libraries/, in content in git, of a linking and of all that it lists. */
export function libraryFiles(hash: string, { libraries, files }: Linking): string[] {
  return [
    `${hash}.json`,
    ...libraries.flatMap((library) => (library.hash ? [`${library.hash}.tgz`] : [])),
    ...files.map((file) => `${file.hash}.built`),
  ];
}
