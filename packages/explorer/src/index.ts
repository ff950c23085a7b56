import { icon, script, styles } from "../generated/assets.ts";

interface Page {
  readonly type: string;
  readonly body: string;
}

/** Addresses are relative, so that a proxy may serve the gateway under a prefix. */
function documentWith(folder: string): Page {
  const body = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Quorate explorer</title>
<link rel="icon" href="${folder}icon.svg">
<link rel="stylesheet" href="${folder}app.css">
<script type="module" src="${folder}app.js"></script>
</head>
<body><noscript>The explorer needs JavaScript.</noscript></body>
</html>
`;
  return { type: "text/html; charset=utf-8", body };
}

/** Every file of the explorer, by the path at which a gateway serves it. */
export const explorerPages: ReadonlyMap<string, Page> = new Map([
  ["/explorer", documentWith("explorer/")],
  ["/explorer/", documentWith("")],
  ["/explorer/app.js", { type: "text/javascript; charset=utf-8", body: script }],
  ["/explorer/app.css", { type: "text/css; charset=utf-8", body: styles }],
  ["/explorer/icon.svg", { type: "image/svg+xml", body: icon }],
]);
