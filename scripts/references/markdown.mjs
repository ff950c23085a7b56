export function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}

export function code(text) {
  return `\`${text}\``;
}

/** Help text as a sentence. Outside backticks, what Markdown would take for markup is escaped. */
export function sentence(help) {
  const text = help.replace(/`[^`]*`|[<*]/g, (found) => (found.length > 1 ? found : `\\${found}`));
  // A first word such as `tcp://HOST:PORT` keeps its case.
  return text.replace(/^[a-z](?=[a-z']*[ ,;:](?!\/)|[a-z]*$)/, (first) => first.toUpperCase());
}
