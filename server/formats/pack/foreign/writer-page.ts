/** The entry page of a Writer bundle. Its variables are the ones that Writer's components take their colours from. */
export function writerPage(script: string, stylesheets: string[]): string {
  const links = stylesheets.map((path) => `<link rel="stylesheet" href="${encodeURIComponent(path)}">`);
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root {
  color-scheme: light;
  --accentColor: #0b62c4; --buttonColor: #0b62c4; --buttonTextColor: #fff; --separatorColor: #d8dadd;
  --primaryTextColor: #1f2328; --secondaryTextColor: #59616b;
  --emptinessColor: #fdfcfa; --containerBackgroundColor: #fff;
}
:root[data-theme="dark"] {
  color-scheme: dark;
  --accentColor: #7db7ff; --buttonColor: #7db7ff; --buttonTextColor: #15181d; --separatorColor: #3a404a;
  --primaryTextColor: #e3e5e8; --secondaryTextColor: #a3aab3;
  --emptinessColor: #15181d; --containerBackgroundColor: #1d2128;
}
* { box-sizing: border-box; }
body { margin: 0; padding: 8px; font: 14px system-ui, sans-serif; color: var(--primaryTextColor); background: var(--emptinessColor); }
</style>
${links.join("\n")}
</head>
<body>
<div id="component"></div>
<script src="${script}"></script>
</body>
</html>
`;
}
