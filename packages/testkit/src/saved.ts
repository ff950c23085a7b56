const windows = (text: string): string => text.replaceAll("\n", "\r\n");

/** The ways in which editors and shells save one text. */
export const WAYS_TO_SAVE = Object.entries<(text: string) => Buffer>({
  "as it is": (text) => Buffer.from(text),
  "with a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "with two marks": (text) => Buffer.from(`\uFEFF\uFEFF${text}`),
  "with Windows line ends": (text) => Buffer.from(windows(text)),
  "with carriage returns": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "with line ends converted twice": (text) => Buffer.from(windows(windows(text))),
  "with blank lines": (text) => Buffer.from(`\n\n${text.replaceAll("\n", "\n \t\n\n")}`),
  "by PowerShell": (text) => Buffer.from(`\uFEFF${windows(text)}`, "utf16le"),
  "as big-endian UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "as UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
});
