import { factsOf } from "./record.mjs";

function valuesOf({ argChoices, defaultValue, defaultValueDescription }) {
  const shown = JSON.stringify(defaultValue, (_, each) =>
    typeof each === "bigint" ? `${each}` : each,
  );
  return { accepts: argChoices, default: defaultValueDescription ?? shown };
}

function takes({ required, optional, variadic }) {
  if (variadic) return "values";
  if (required) return "a value";
  return optional ? "a value or none" : "no value";
}

/** A commander command, and all below it. */
export function commandFacts(command, above = []) {
  const words = [...above, command.name()];
  const name = words.join(" ");
  const positions = command.registeredArguments.map((each, index) => ({
    argument: each,
    label: `argument ${index + 1}`,
  }));
  return [
    ...factsOf(name, {
      alias: command.aliases(),
      "by default": command._defaultCommandName ?? undefined,
      requires: [
        ...positions.filter(({ argument }) => argument.required).map(({ label }) => label),
        ...command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
      ],
    }),
    ...positions.flatMap(({ argument, label }) =>
      factsOf(`${name} (${label})`, {
        is: argument.name(),
        repeats: argument.variadic ? "yes" : undefined,
        ...valuesOf(argument),
      }),
    ),
    ...command.options.flatMap((option) =>
      factsOf(`${name} ${option.long}`, {
        short: option.short,
        takes: takes(option),
        ...valuesOf(option),
      }),
    ),
    ...command.commands.flatMap((each) => commandFacts(each, words)),
  ];
}
