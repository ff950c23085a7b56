import { code, sentence, table } from "./markdown.mjs";

const OPENING = `# Commands

<!-- Written by \`pnpm references\` from services/cli/src/commands. Change the help text there. -->

Everything is one executable, \`quorate\`. In a checkout, \`pnpm build\` makes it and \`pnpm quorate\` runs it.
This page is each command's \`--help\`. Results go to standard output, and logs and errors to standard error.
A command that fails exits with 1. [JSON output](json-output.md) lists what \`--json\` prints.

A \`--node\` may start with \`http://\`, \`https://\` or \`tcp://\`, or be \`HOST:PORT\`.`;

function visible(command) {
  const shown = command.createHelp().visibleCommands(command);
  return command.commands.filter((each) => shown.includes(each));
}

/** What `addHelpText` added, which commander gives only by printing it. */
function notesOf(command) {
  let printed = "";
  const writeOut = (text) => {
    printed += text;
  };
  command.configureOutput({ writeOut }).outputHelp();
  return printed.replace(command.helpInformation(), "").trim();
}

function usageOf(command, path) {
  const flags = command.options.filter((option) => !option.hidden);
  const required = flags.filter((option) => option.mandatory).map((option) => option.flags);
  const operands = command.registeredArguments.map((argument) => {
    const name = argument.variadic ? `${argument.name()}...` : argument.name();
    return argument.required ? `<${name}>` : `[${name}]`;
  });
  const optional = flags.length > required.length ? ["[options]"] : [];
  return ["quorate", ...path, ...operands, ...required, ...optional].join(" ");
}

function rowsOf(command) {
  const help = command.createHelp();
  const operands = command.registeredArguments.filter((argument) => argument.description);
  const flags = command.options.filter((option) => !option.hidden);
  return [
    ...operands.map((each) => [code(each.name()), sentence(help.argumentDescription(each))]),
    ...flags.map((each) => [code(each.flags), sentence(help.optionDescription(each))]),
  ];
}

function sectionsOf(command, path) {
  const [rows, notes] = [rowsOf(command), notesOf(command)];
  const isGroup = command.commands.length > 0 && rows.length === 0;
  return [
    `${"#".repeat(path.length + 1)} ${path.join(" ")}`,
    `${sentence(command.description())}.`,
    ...(isGroup ? [] : [`\`\`\`\n${usageOf(command, path)}\n\`\`\``]),
    ...(rows.length > 0 ? [table(["Argument or flag", "Meaning"], rows)] : []),
    ...(notes ? [sentence(notes)] : []),
    ...visible(command).flatMap((each) => sectionsOf(each, [...path, each.name()])),
  ];
}

export function commandsPage(program) {
  const commands = visible(program);
  const index = commands.map((each) => [
    `[${code(each.name())}](#${each.name()})`,
    `${sentence(each.description())}.`,
  ]);
  const sections = commands.flatMap((each) => sectionsOf(each, [each.name()]));
  return `${[OPENING, table(["Command", "Does"], index), ...sections].join("\n\n")}\n`;
}
