import type { ScormVersion } from "../../../viewer/offline/contents.ts";
import type { RenderInput } from "../page/input.ts";
import { tag, toDocument } from "../xml.ts";

const editions = {
  "1.2": {
    namespaces: {
      xmlns: "http://www.imsproject.org/xsd/imscp_rootv1p1p2",
      "xmlns:adlcp": "http://www.adlnet.org/xsd/adlcp_rootv1p2",
    },
    name: "1.2",
    typeAttribute: "adlcp:scormtype",
  },
  "2004": {
    namespaces: {
      xmlns: "http://www.imsglobal.org/xsd/imscp_v1p1",
      "xmlns:adlcp": "http://www.adlnet.org/xsd/adlcp_v1p3",
      "xmlns:imsss": "http://www.imsglobal.org/xsd/imsss",
    },
    name: "2004 4th Edition",
    typeAttribute: "adlcp:scormType",
  },
};

/** It states no pass mark, since a platform that has one fails a learner who leaves half way. */
export function writeScormManifest(
  version: ScormVersion,
  { id, frontMatter }: RenderInput,
  paths: string[],
): Uint8Array {
  const { namespaces, name, typeAttribute } = editions[version];
  const title = tag("title", {}, [...frontMatter.title].slice(0, 200).join(""));
  // Without this, a platform takes any visit for a pass.
  const byContent = tag(
    "imsss:sequencing",
    {},
    tag("imsss:deliveryControls", { completionSetByContent: "true", objectiveSetByContent: "true" }),
  );
  const item = tag(
    "item",
    { identifier: "item", identifierref: "article" },
    title,
    version === "2004" ? byContent : undefined,
  );
  const files = paths.toSorted().map((href) => tag("file", { href }));
  return toDocument(
    tag(
      "manifest",
      { identifier: `cuebook-${id}`, version: "1", ...namespaces },
      tag("metadata", {}, tag("schema", {}, "ADL SCORM"), tag("schemaversion", {}, name)),
      tag("organizations", { default: "course" }, tag("organization", { identifier: "course" }, title, item)),
      tag(
        "resources",
        {},
        tag(
          "resource",
          { identifier: "article", type: "webcontent", [typeAttribute]: "sco", href: "index.html" },
          ...files,
        ),
      ),
    ),
  );
}
