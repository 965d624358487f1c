import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

interface FieldProps {
  label: string;
  hint?: string;
  value: string;
  onChange(value: string): void;
}

function Field({ label, hint, control }: FieldProps & { control(link: object): ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {control({ id, "aria-describedby": hint && `${id}-hint` })}
      {hint && (
        <p class="small" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

export function Options({ choices }: { choices: (readonly [value: string, label: string])[] }) {
  return (
    <>
      {choices.map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </>
  );
}

export function SelectField(props: FieldProps & Parameters<typeof Options>[0]) {
  const control = (link: object) => (
    <select {...link} value={props.value} onChange={(event) => props.onChange(event.currentTarget.value)}>
      <Options choices={props.choices} />
    </select>
  );
  return <Field {...props} control={control} />;
}

export function NumberField(props: FieldProps & { min: number; step?: "any" }) {
  const { value, min, step, onChange } = props;
  const control = (link: object) => (
    <input
      {...link}
      type="number"
      min={min}
      step={step}
      placeholder="Default"
      defaultValue={value}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
  return <Field {...props} control={control} />;
}

/** Keeps a field's text from spelling services and from the browser's memory of forms. */
export const discreet = { spellcheck: false, autocomplete: "off", autocapitalize: "off" } as const;

/** Text that takes effect on Enter or on leaving the field. */
export function TextField(props: FieldProps & { placeholder: string }) {
  const { value, placeholder, onChange } = props;
  const ref = useRef<HTMLInputElement>(null);
  // Set only when the value changes, so that a redraw never wipes what is being typed.
  useLayoutEffect(() => {
    if (ref.current) ref.current.value = value;
  }, [value]);
  const control = (link: object) => (
    <input
      {...link}
      {...discreet}
      ref={ref}
      type="text"
      placeholder={placeholder}
      onChange={(event) => onChange(event.currentTarget.value)}
    />
  );
  return <Field {...props} control={control} />;
}

/** A list that stands in a line beside its label. */
export function InlineSelect({ label, value, choices, onChange }: FieldProps & Parameters<typeof Options>[0]) {
  const id = useId();
  return (
    <span class="inline">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        <Options choices={choices} />
      </select>
    </span>
  );
}

export function Check({
  label,
  checked,
  onChange,
}: {
  label: ComponentChildren;
  checked: boolean;
  onChange(checked: boolean): void;
}) {
  return (
    <label class="inline">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
