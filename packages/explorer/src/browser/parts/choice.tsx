import type { VNode } from "preact";

interface ChoiceProps<Option> {
  readonly label: string;
  readonly options: readonly Option[];
  readonly value: Option;
  onChange(value: NoInfer<Option>): void;
}

export function Choice<Option extends string>(props: ChoiceProps<Option>): VNode {
  const { label, options, value, onChange } = props;
  return (
    <fieldset class="choice" aria-label={label}>
      {options.map((option) => (
        <label key={option}>
          <input
            type="radio"
            name={label}
            checked={option === value}
            onChange={() => onChange(option)}
          />
          {option}
        </label>
      ))}
    </fieldset>
  );
}
